import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf, QuadcubeError } from '../../../runtime/errors.js';
import { PeekedSource, piecesOf, sourceOfPieces } from '../byte-source.js';
import type { Limits } from '../limits.js';
import { unzstd } from './zstandard.js';

/** By how they start, read as Latin-1. */
/* eslint-disable no-control-regex */
const UNREADABLE: [RegExp, string][] = [
  [/^BZh[1-9]/, 'compressed with bzip2'],
  [/^\xfd7zXZ\0/, 'compressed with xz'],
  [/^\x04\x22\x4d\x18/, 'compressed with LZ4'],
  [/^PK\x03\x04/, 'a ZIP archive'],
  [/^\xd0\xcf\x11\xe0/, 'an Office document'],
  [/^7z\xbc\xaf/, 'a 7-Zip archive'],
  [/^.{257}ustar(\0| {2}\0)/s, 'a tar archive'],
];

/** A workbook is a ZIP archive whose first entries have telling names, or Office's older container. */
const WORKBOOK =
  /^PK\x03\x04.*(xl\/(workbook|worksheets|_rels)|opendocument\.spreadsheet)|^\xd0\xcf\x11\xe0/s;
/* eslint-enable no-control-regex */

/** A gzip file that was sent with `Content-Encoding: gzip` has two. */
const MOST_LAYERS = 2;

/** The source without its gzip or Zstandard, if it has any. The name does not count, only the content. */
export async function unpack(
  raw: PeekedSource,
  name: string,
  limits: Limits,
): Promise<PeekedSource> {
  let source = raw;
  for (let layers = 0, unpacker; (unpacker = unpackerOf(source.head)); layers++) {
    if (layers === MOST_LAYERS) throw unreadable(name, 'compressed again and again');
    const packed = layers === 0 ? counted(piecesOf(source), limits) : piecesOf(source);
    const pieces = unpacker(packed, name, limits);
    source = await PeekedSource.of(sourceOfPieces(pieces, source));
  }
  const start = source.head.toString('latin1', 0, 300);
  const kind = UNREADABLE.find(([pattern]) => pattern.test(start))?.[1];
  if (kind === undefined) return source;
  await source.close();
  if (WORKBOOK.test(source.head.toString('latin1')) || /\.xls[xm]$/i.test(name)) {
    const message = `${name} is a spreadsheet workbook, which is not read. Save each sheet as CSV.`;
    throw new QuadcubeError('invalid', message);
  }
  throw unreadable(name, kind);
}

function unpackerOf(head: Buffer): typeof gunzip | undefined {
  if (head[0] === 0x1f && head[1] === 0x8b) return gunzip;
  return head.toString('hex', 0, 4) === '28b52ffd' ? unzstd : undefined;
}

function unreadable(name: string, kind: string): QuadcubeError {
  return new QuadcubeError(
    'invalid',
    `${name} is ${kind}. Unpack it first: gzip and Zstandard are the only compressions that are read.`,
  );
}

async function* counted(pieces: AsyncIterable<Buffer>, limits: Limits) {
  for await (const piece of pieces) {
    limits.documentLength += piece.length;
    yield piece;
  }
}

async function* gunzip(
  packed: AsyncIterable<Buffer>,
  name: string,
  limits: Limits,
): AsyncGenerator<Buffer> {
  const unpacked = createGunzip({ chunkSize: 1 << 20 });
  // A failure reaches the loop below.
  pipeline(Readable.from(packed, { objectMode: false }), unpacked, () => {});
  try {
    for await (const piece of unpacked as AsyncIterable<Buffer>) {
      limits.expand(piece.length);
      yield piece;
    }
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).startsWith('Z_')) throw error;
    const message = `${name} is damaged or cut short: gzip reports "${messageOf(error)}".`;
    throw new QuadcubeError('syntax', message);
  }
}
