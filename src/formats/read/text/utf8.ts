import { isUtf8 } from 'node:buffer';
import { syntaxError, type Place } from '../../../runtime/errors.js';
import type { Problem } from '../read-options.js';
import { TextCursor } from './text-cursor.js';

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function lengthOfSequence(first: number): number {
  return first < 0xc0 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
}

/** Where `bytes` ends, less a character that is cut short. */
export function endOfWholeCharacters(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0 && at > bytes.length - 4; at--) {
    if (at + lengthOfSequence(bytes[at]) > bytes.length) return at;
  }
  return bytes.length;
}

/** The first fault in bytes that are not UTF-8. They start at `cursor`. */
export function encodingProblem(bytes: Buffer, cursor = new TextCursor()): Problem {
  let at = 0;
  while (bytes[at] < 0x80 || isUtf8(bytes.subarray(at, at + lengthOfSequence(bytes[at])))) {
    at += lengthOfSequence(bytes[at]);
  }
  const byte = `0x${bytes[at].toString(16).toUpperCase()}`;
  const meaning = bytes[at] > 0xa0 ? `, where it is "${String.fromCharCode(bytes[at])}"` : '';
  return {
    ...cursor.pass(bytes.toString('utf8', 0, at)).place,
    message:
      `the byte ${byte} is not valid UTF-8. The text may be in Latin-1 or Windows-1252${meaning}; ` +
      'convert it to UTF-8, for example with iconv',
  };
}

/** Decodes a document that is cut anywhere, and refuses what is not UTF-8. */
export class Utf8Decoder {
  private readonly cursor: TextCursor;
  private rest: Buffer = Buffer.alloc(0);

  constructor(
    private readonly name: string,
    start?: Required<Place>,
  ) {
    this.cursor = new TextCursor(start);
  }

  write(chunk: Uint8Array): string {
    const bytes = this.rest.length > 0 ? Buffer.concat([this.rest, chunk]) : bufferOf(chunk);
    const end = endOfWholeCharacters(bytes);
    this.rest = Buffer.from(bytes.subarray(end));
    return this.decode(bytes.subarray(0, end));
  }

  end(): string {
    return this.decode(this.rest);
  }

  private decode(bytes: Buffer): string {
    if (!isUtf8(bytes)) {
      const { message, ...place } = encodingProblem(bytes, this.cursor);
      throw syntaxError(message, this.name, place);
    }
    const text = bytes.toString();
    this.cursor.pass(text);
    return text;
  }
}
