import { checkBudget } from '../../../runtime/budget.js';
import type { Place } from '../../../runtime/errors.js';
import type { TextParser } from '../document-terms.js';
import type { Limits } from '../limits.js';
import { Utf8Decoder } from './utf8.js';

export interface Parser {
  /** Takes UTF-8, cut anywhere. Wait for one call before making the next. */
  write(chunk: Uint8Array): Promise<void>;
  /** Of a format whose documents belong together: ends one, and begins the next. */
  next?(name: string): Promise<void>;
  end(): Promise<void>;
}

/** Small enough to be parsed in a few milliseconds. */
const STEP_BYTES = 1 << 16;

export function decodingParser(
  parser: TextParser,
  name: string,
  limits: Limits,
  start?: Required<Place>,
): Parser {
  const decoder = new Utf8Decoder(name, start);
  return {
    // eslint-disable-next-line @typescript-eslint/require-await -- so that a failure rejects
    async write(chunk) {
      limits.documentLength += chunk.length;
      for (let at = 0; at < chunk.length; at += STEP_BYTES) {
        checkBudget();
        parser.write(decoder.write(chunk.subarray(at, at + STEP_BYTES)));
      }
    },
    async end() {
      parser.write(decoder.end());
      await parser.end();
    },
  };
}
