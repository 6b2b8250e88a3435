/** A table's file as the executors have split it, with every cell still as it is spelled. */
import type { ColumnType } from '../../../formats/tables/table.js';
import type { Warning } from '../../../rdf/warnings.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { filesRelation, type Files } from '../../connect/plans.js';
import { table } from '../../olap/tables.js';
import type { Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { patternOf } from '../cluster-files.js';

/** Says why the executors might not read a file as the embedded engine does. It follows "since". */
export class Untrusted extends Error {}

export interface SeenFile {
  /** As Hadoop has it. */
  path: string;
  size: number;
  /** At most so many of its last bytes. */
  tail(length: number): Promise<Uint8Array>;
}

export interface RawRows {
  name: string;
  columns: WrittenColumn[];
  rows: number;
  /** A SELECT of each cell that is not empty: its row `n`, from 1, its column `c`, from 0, and its `raw` text. */
  cells: Sql;
  /** That of the first row. Each row has one. */
  line: number;
  /** Nothing for Parquet. */
  separator?: string;
  warnings: Warning[];
}

export interface WrittenColumn {
  header: string;
  /** The type that the file itself states. */
  type?: ColumnType;
  /** Of a column of doubles, whose raw texts are Java's. */
  precision?: 'float' | 'double';
  /** What the embedded reader has for a raw text, which is empty if that is no value. */
  textOf: (raw: string) => string;
}

/** The embedded engine counts rows in 32 bits. */
const MOST_RECORDS = 2 ** 32 - 1;

/**
 * Copies the file's records as `record`, and gives a SELECT of them with their `number` in the file,
 * from 1. A task reads a block in order, so only each block's first number comes from here.
 */
export async function numberedRecords(
  files: Files,
  { path }: SeenFile,
  record: Sql,
  workspace: Workspace,
): Promise<{ records: Sql; count: number }> {
  const source = workspace.view(filesRelation(files, patternOf(path)));
  const copy = await workspace
    .materialize(
      `SELECT input_file_block_start() AS block, monotonically_increasing_id() AS id, ${record} AS record FROM ${source}`,
    )
    .catch((error: unknown) => {
      if (workspace.signal.aborted || !(error instanceof QuadcubeError)) throw error;
      throw new Untrusted(`the executors failed on it (${error.message.replace(/\.$/, '')})`);
    });
  // An id has more digits than a double.
  const blocks = await workspace.rows<{ block: number; first: string; size: number }>(
    `SELECT block, string(min(id)) AS first, count(*) AS size FROM ${copy} GROUP BY block`,
  );
  let count = 0;
  const shifts = blocks
    .sort((a, b) => a.block - b.block)
    .map(({ block, first, size }) => [
      block,
      String(BigInt((count += size) - size + 1) - BigInt(first)),
    ]);
  if (count > MOST_RECORDS) throw new Untrusted(`it has more than ${MOST_RECORDS} rows`);
  const records =
    shifts.length === 1
      ? `SELECT id + (${shifts[0][1]}L) AS number, record FROM ${copy}`
      : `SELECT /*+ BROADCAST(shifts) */ id + bigint(shift) AS number, record
        FROM ${copy} JOIN ${await table(['start', 'shift'], shifts, workspace)} shifts ON block = bigint(start)`;
  return { records, count };
}
