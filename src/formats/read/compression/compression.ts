/** Which compression or archive a file is in. The name does not count, only the content. */
import { QuadcubeError } from '../../../runtime/errors.js';
import { PeekedSource, piecesOf, sourceOfPieces } from '../byte-source.js';
import type { Limits } from '../limits.js';
import { gunzip } from './deflate.js';
import type { Unpacker } from './unpacker.js';

/* eslint-disable no-control-regex */
/** By how they start, read as Latin-1. Each but gzip is loaded on first use. */
const UNPACKERS: [RegExp, () => Unpacker | Promise<Unpacker>][] = [
  [/^\x1f\x8b/, () => gunzip],
  [/^BZh[1-9]/, async () => (await import('./bzip2.js')).bunzip2],
  [/^\xfd7zXZ\0/, async () => (await import('./xz.js')).unxz],
  // pzstd starts with a frame that is to be skipped.
  [/^(\x28\xb5\x2f\xfd|[P-_]\*M\x18)/, async () => (await import('./zstandard.js')).unzstd],
];

const ZIP = /^PK(\x03\x04|\x05\x06)/;

const UNREADABLE: [RegExp, string][] = [
  [/^\x04\x22\x4d\x18/, 'compressed with LZ4'],
  [ZIP, 'a ZIP archive, where a single file is expected'],
  [/^PK\x07\x08/, 'a part of a split ZIP archive'],
  [/^7z\xbc\xaf/, 'a 7-Zip archive'],
  [/^.{257}ustar(\0| {2}\0)/s, 'a tar archive'],
];

/** A workbook is a ZIP archive whose first entries have telling names, or Office's older container. */
const WORKBOOK =
  /^PK\x03\x04.{26}(?=\[Content_Types|_rels\/|docProps\/|xl\/|mimetype).*(xl\/(workbook|worksheets|_rels)|opendocument\.spreadsheet)|^\xd0\xcf\x11\xe0/s;
/* eslint-enable no-control-regex */

/** The most layers of compression. A compressed file that was sent with `Content-Encoding: gzip` has two. */
const MOST_LAYERS = 2;

const startOf = (head: Buffer): string => head.toString('latin1', 0, 300);

export const unpackerOf = (head: Buffer) =>
  UNPACKERS.find(([pattern]) => pattern.test(startOf(head)))?.[1];

export const isZip = (head: Buffer, name: string): boolean =>
  ZIP.test(startOf(head)) && !isWorkbook(head, name);

const isWorkbook = (head: Buffer, name: string): boolean =>
  WORKBOOK.test(head.toString('latin1')) ||
  (ZIP.test(startOf(head)) && /\.(xls[xm]|ods)$/i.test(name));

/** The source without its compression, if it has any. */
export async function unpack(
  raw: PeekedSource,
  name: string,
  limits: Limits,
): Promise<PeekedSource> {
  let source = raw;
  for (let layers = 0, load; (load = unpackerOf(source.head)); layers++) {
    if (layers === MOST_LAYERS) {
      await source.close();
      throw unreadable(name, 'compressed again and again');
    }
    const packed = layers === 0 ? counted(piecesOf(source), limits) : piecesOf(source);
    const unpacked = sourceOfPieces(bounded((await load())(packed, name), limits), source);
    source = await PeekedSource.of(unpacked).catch(async (error: unknown) => {
      await unpacked.close();
      throw error;
    });
  }
  return source;
}

/** For what has been unpacked, and should now be a document. */
export function refuseContainer(head: Buffer, name: string): void {
  if (isWorkbook(head, name)) {
    const message = `${name} is a spreadsheet workbook, which is not read. Save each sheet as CSV.`;
    throw new QuadcubeError('invalid', message);
  }
  const kind = UNREADABLE.find(([pattern]) => pattern.test(startOf(head)))?.[1];
  if (kind) throw unreadable(name, kind);
}

function unreadable(name: string, kind: string): QuadcubeError {
  const advice = 'Unpack it first: data is read from gzip, bzip2, xz, Zstandard and ZIP';
  return new QuadcubeError('invalid', `${name} is ${kind}. ${advice}.`);
}

async function* counted(pieces: AsyncIterable<Buffer>, limits: Limits) {
  for await (const piece of pieces) {
    limits.documentLength += piece.length;
    yield piece;
  }
}

export async function* bounded(pieces: AsyncIterable<Buffer>, limits: Limits) {
  for await (const piece of pieces) {
    limits.expand(piece.length);
    yield piece;
  }
}
