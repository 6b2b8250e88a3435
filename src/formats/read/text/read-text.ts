import { piecesOf } from '../byte-source.js';
import { Limits } from '../limits.js';
import { openText, originOfPath, type Content } from './open-text.js';
import { Utf8Decoder } from './utf8.js';

/**
 * A query or a job, however its editor saved it. `source` is a path, `-` for standard input, or the
 * bytes themselves, which errors call `name`. `checkLength` may refuse a text as it is unpacked.
 */
export async function readText(
  source: Content,
  name = 'the text',
  checkLength?: (length: number) => void,
): Promise<string> {
  const origin = typeof source === 'string' ? originOfPath(source) : { name, content: source };
  const { text } = await openText(origin, new Limits(origin.name));
  const decoder = new Utf8Decoder(origin.name);
  try {
    let result = '';
    for await (const piece of piecesOf(text)) {
      result += decoder.write(piece);
      checkLength?.(result.length);
    }
    return result + decoder.end();
  } finally {
    await text.close();
  }
}
