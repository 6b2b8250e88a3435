/** From the encoding that a text marks or declares, to UTF-8. Nothing is guessed. */
import { TextDecoder } from 'node:util';
import { QuadcubeError } from '../../../runtime/errors.js';
import { PeekedSource, piecesOf, sourceOfPieces } from '../byte-source.js';

const UTF8_MARK = /^(\xef\xbb\xbf)*/;
const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/;

/** A declaration that could be read as ASCII is not in UTF-16, whatever it says. */
const READ_AS_UTF8 = /^(utf-?(8|16.*)|(us-)?ascii)$/i;

/** `isDecoded` says that the bytes were made from strings, so that a declaration is out of date. */
export async function toUtf8(
  source: PeekedSource,
  name: string,
  isDecoded: boolean,
): Promise<PeekedSource> {
  const start = source.head.toString('latin1', 0, 300);
  const encoding = isDecoded ? undefined : encodingOf(start);
  if (encoding !== undefined) {
    const pieces = transcode(piecesOf(source), encoding, name);
    return toUtf8(await PeekedSource.of(sourceOfPieces(pieces, source)), name, true);
  }
  source.skip(UTF8_MARK.exec(start)![0].length);
  return source;
}

/** Nothing for UTF-8. Without a mark, UTF-16 and UTF-32 show by the zeros beside ASCII. */
export function encodingOf(start: string): string | undefined {
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff|[^\0]\0\0\0[^\0]|\0\0\0[^\0])/.test(start)) return 'UTF-32';
  if (/^(\xff\xfe|[^\0]\0[^\0]\0)/.test(start)) return 'UTF-16LE';
  if (/^(\xfe\xff|\0[^\0]\0[^\0])/.test(start)) return 'UTF-16BE';
  const declared = DECLARED.exec(start)?.[1];
  return declared && !READ_AS_UTF8.test(declared) ? declared : undefined;
}

async function* transcode(
  pieces: AsyncIterable<Buffer>,
  encoding: string,
  name: string,
): AsyncGenerator<Buffer> {
  const decoder = decoderFor(encoding, name);
  const convert = (piece?: Buffer): Buffer => {
    try {
      return Buffer.from(decoder.decode(piece, { stream: piece !== undefined }));
    } catch {
      throw new QuadcubeError('syntax', `${name} starts as ${encoding}, but is not valid in it.`);
    }
  };
  for await (const piece of pieces) yield convert(piece);
  yield convert();
}

function decoderFor(encoding: string, name: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    const message = `${name} is in the encoding ${encoding}, which is not read. Convert it to UTF-8.`;
    throw new QuadcubeError('invalid', message);
  }
}
