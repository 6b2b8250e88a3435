/** A table's file that only the cluster can open. This process gets its bytes from there, if it needs them. */
import type { GivenDefinition } from '../../../engine/load/tables/given-definition.js';
import type { TableFiles, TableSource } from '../../../engine/load/tables/table-files.js';
import { isTableFormat, type TableFormat } from '../../../formats/formats.js';
import { listDocuments, type OpenOptions } from '../../../formats/read/open-documents.js';
import { wrongDefinition } from '../../../olap/definition/refusal.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { isUri } from '../../connect/paths.js';
import { filesRelation } from '../../connect/plans.js';
import type { Workspace } from '../../workspace.js';
import { listFiles, patternOf, type ClusterFile } from '../cluster-files.js';
import type { SeenFile } from './raw-rows.js';

export type RemoteTable = ClusterFile & { format: TableFormat };

interface RemoteSource extends TableSource {
  file: SeenFile;
}

/** An executor reads the whole file for each piece, and Spark reads none of more than 2 GiB that way. */
const [PIECE_BYTES, MOST_FETCHED, MOST_OPENED] = [1 << 25, 1 << 28, 2 ** 31 - 1];
const HEAD_LINES = 20;

export const isRemote = (source: TableSource): source is RemoteSource => 'file' in source;

/** `reason` says why the executors do not read it. */
export function requireFetchable(source: TableSource, reason: string): void {
  if (!isRemote(source) || source.file.size <= MOST_FETCHED) return;
  const problem = `Quadcube must read ${source.name} itself, since ${reason}, and it is too large to fetch from Spark`;
  throw new QuadcubeError('unsupported', `${problem}: give the path of a copy on this machine.`);
}

/** Puts the files that the cluster finds in the place of each URI that the definition has as a `file`. */
export async function remoteFilesOf(
  given: GivenDefinition,
  workspace: Workspace,
): Promise<string[]> {
  const paths = new Set<string>();
  // A definition whose files have no path, as one that came over HTTP, may open none.
  for (const file of given.files.filter(({ written, path }) => path && isUri(written))) {
    const { table, written: uri } = file;
    const found = (await listFiles([uri], workspace)).map(({ path }) => path).sort();
    if (found.length === 0)
      throw wrongDefinition(
        given.definition,
        ['tables', table, 'file'],
        `Spark finds no file at ${uri}.`,
      );
    given.files.splice(
      given.files.indexOf(file),
      1,
      ...found.map((written) => ({ table, written })),
    );
    for (const path of found) paths.add(path);
  }
  return [...paths];
}

export async function remoteSource(
  { path: name, size, format }: RemoteTable,
  { isTable }: TableFiles,
  { limits }: OpenOptions,
  workspace: Workspace,
): Promise<RemoteSource> {
  const viewAs = (kind: string) => workspace.view(filesRelation({ format: kind }, patternOf(name)));
  const bytesAt = async (start: number, length: number) => {
    const [{ bytes }] = await workspace.rows<{ bytes: Uint8Array }>(
      `SELECT substr(content, ${start + 1}, ${length}) AS bytes FROM ${viewAs('binaryFile')}`,
    );
    return bytes.slice();
  };
  async function* content() {
    for (let start = 0; start < size; start += PIECE_BYTES) yield await bytesAt(start, PIECE_BYTES);
  }
  const open = async (given: string | AsyncIterable<Uint8Array>) => {
    const [file] = await listDocuments([{ name, format, content: given }], { limits, isTable });
    return file.open();
  };

  let head = '';
  if (format === 'csv' || format === 'tsv') {
    const lines = await workspace.rows<{ line: string }>(`SELECT line FROM (
      SELECT make_valid_utf8(value) AS line, input_file_block_start() AS block FROM ${viewAs('text')}) WHERE block = 0 LIMIT ${HEAD_LINES}`);
    head = lines.map(({ line }) => `${line}\n`).join('');
    const document = await open(head);
    await document.close();
    if (!isTableFormat(document.format))
      throw new QuadcubeError(
        'invalid',
        `${name} is a property graph, which the executors do not read: give the path of a copy on this machine.`,
      );
  }
  const source: RemoteSource = {
    name,
    format,
    head,
    file: {
      path: name,
      size,
      tail(length) {
        if (size > MOST_OPENED)
          requireFetchable(source, 'Spark gives no footer of a Parquet file over 2 GiB');
        return bytesAt(Math.max(0, size - length), length);
      },
    },
    async *chunks() {
      requireFetchable(source, 'the executors do not read its format');
      yield* (await open(content())).chunks(1 << 20);
    },
  };
  return source;
}
