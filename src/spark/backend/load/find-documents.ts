/** Which documents of a load the executors read themselves, and which this process must send them. */
import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { constants, gunzipSync } from 'node:zlib';
import {
  formatOfFileName,
  INPUT_FORMATS,
  isLineFormat,
  isTableFormat,
} from '../../../formats/formats.js';
import { fileError } from '../../../formats/read/byte-source.js';
import { isZip, unpackerOf } from '../../../formats/read/compression/compression.js';
import { filesAt } from '../../../formats/read/folders.js';
import { listDocuments, type Source } from '../../../formats/read/open-documents.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { listFiles, patternOf } from '../../load/cluster-files.js';
import type { LineFile } from '../../load/read-lines.js';
import type { RemoteTable } from '../../load/table-files/remote-file.js';
import { isUri, uriOfPath } from '../../connect/paths.js';
import type { Workspace } from '../../workspace.js';
import type { LoadOptions } from '../../../engine/load/load-options.js';

const COMPRESSED = /\.(gz|gzip|bz2|zst|zstd|lz4|snappy|deflate)$/i;
const UNKNOWN_TO_SPARK = /\.(gzip|xz|zst|lz4|zip|7z|tar)$/i;

export interface Documents {
  direct: LineFile[];
  uploaded: Source[];
  /** Those of `uploaded` that the executors would have read, if they could. */
  unseen: string[];
  /** Files at a URI whose names tell no syntax. */
  passedOver: string[];
  /** The files at a URI that are named as tables. */
  remoteTables: RemoteTable[];
  /** The plain tables in folders. */
  tables: string[];
}

export async function findDocuments(
  sources: Source[],
  options: LoadOptions,
  workspace: Workspace,
): Promise<Documents> {
  const found: Documents = {
    direct: [],
    uploaded: [],
    unseen: [],
    passedOver: [],
    remoteTables: [],
    tables: [],
  };
  const local: Omit<LineFile, 'key'>[] = [];
  for (const source of sources) {
    if (typeof source !== 'string' || source === '-') found.uploaded.push(source);
    else if (isUri(source))
      found.direct = found.direct.concat(await remoteFiles(source, options, workspace, found));
    else
      for (const { path: name, size } of await filesAt(source, found.tables)) {
        const format = size ? await lineFormatOf(name, options) : undefined;
        if (format) local.push({ name, path: uriOfPath(name), size: size!, format });
        else found.uploaded.push(name);
      }
  }
  if (local.length === 0) return found;

  const patterns = local.map(({ path }) => patternOf(path));
  const seen = new Map((await listFiles(patterns, workspace)).map((file) => [file.path, file]));
  for (const file of local) {
    const twin = seen.get(file.path);
    if (twin?.size === file.size) found.direct.push({ ...file, key: twin.key });
    else found.unseen.push(file.name);
  }
  return { ...found, uploaded: [...found.uploaded, ...found.unseen] };
}

/** A URI names a file, a folder or a pattern that only the cluster need be able to read. */
async function remoteFiles(
  uri: string,
  options: LoadOptions,
  workspace: Workspace,
  { passedOver, remoteTables, tables }: Documents,
) {
  const listed = (await listFiles([uri], workspace)).sort((a, b) => (a.path < b.path ? -1 : 1));
  const before = remoteTables.length;
  const files = listed.flatMap((file): LineFile[] => {
    const format = options.format ?? formatOfFileName(INPUT_FORMATS, file.path);
    if (format === undefined) {
      passedOver.push(file.path);
      return [];
    }
    if (isTableFormat(format) && !/\.zip$/i.test(file.path)) {
      if (isNamedBy(uri, file.path)) remoteTables.push({ ...file, format });
      else tables.push(file.path);
      return [];
    }
    if (isLineFormat(format) && !UNKNOWN_TO_SPARK.test(file.path))
      return [{ ...file, name: file.path, format }];
    const problem = `Executors read only tables, N-Triples and N-Quads, plain or as .gz or .bz2, and not ${file.path}`;
    throw new QuadcubeError('invalid', `${problem}: give the path of a copy on this machine.`);
  });
  if (files.length > 0 || remoteTables.length > before) return files;
  const advice =
    tables.length > 0
      ? 'its tables load when they are named, as by FOLDER/*.parquet'
      : 'check the name, or state their syntax with --input-format';
  throw new QuadcubeError('not-found', `Spark finds no .nt or .nq file at ${uri}: ${advice}.`);
}

/** Whether the URI leads to the file itself, rather than to a folder that it is in. */
function isNamedBy(uri: string, path: string): boolean {
  const depth = (name: string) =>
    name
      .replace(/^[^:]*:(\/\/[^/]*)?/, '')
      .split('/')
      .filter(Boolean).length;
  return depth(uri) >= depth(path);
}

/** Spark reads only UTF-8, knows gzip only by the file's name, and takes a colon for a scheme's. */
async function lineFormatOf(path: string, options: LoadOptions) {
  const handle = await open(path).catch((error) => Promise.reject(fileError(error, path)));
  const read = await handle.read(Buffer.alloc(4096)).finally(() => handle.close());
  const buffer = read.buffer.subarray(0, read.bytesRead);
  const isGzip = buffer[0] === 0x1f && buffer[1] === 0x8b;
  if (isGzip ? !path.endsWith('.gz') : COMPRESSED.test(path)) return undefined;
  const head = isGzip ? gunzipStart(buffer) : buffer;
  if (!head || isUtf16(head) || unpackerOf(head) || isZip(head, path)) return undefined;

  const [file] = await listDocuments([path], options);
  const document = await file.open();
  await document.close();
  return isLineFormat(document.format) && !/(?<!^[a-z]):/i.test(resolve(path))
    ? document.format
    : undefined;
}

/** Nothing for a damaged file, whose reader will then say so. */
function gunzipStart(start: Buffer): Buffer | undefined {
  try {
    return gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
}

const isUtf16 = (head: Buffer) => head[0] >= 0xfe || head[0] === 0 || head[1] === 0;
