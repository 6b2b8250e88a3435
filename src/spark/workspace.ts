import { QuadcubeError } from '../runtime/errors.js';
import type { Batch, TextColumns } from './connect/arrow.js';
import { newName } from './connect/cluster.js';
import {
  createView,
  emptyFolder,
  filesRelation,
  localRelation,
  sqlRelation,
  statement,
  writeFiles,
  type Relation,
} from './connect/plans.js';
import type { Sql } from './sql/text.js';
import type { SparkSnapshot } from './warehouse/snapshot.js';
import { plansToWrite } from './warehouse/storage.js';
import type { Table } from './warehouse/table.js';
import type { Reader, Warehouse } from './warehouse/warehouse.js';

export const PARQUET = { format: 'parquet' };

/** A Connect server takes requests of up to 128 MB, and keeps a local relation in its memory. */
export const CHARACTERS_AT_ONCE = 8_000_000;

/** The statements of one request or job, and the views, files and tables that go when it ends. */
export class Workspace implements Reader {
  private readonly scratch: string;
  private folders = 0;
  private readonly views: string[] = [];
  private readonly tables = new Map<string, Table>();
  private readonly read = new Set<string>();
  private closing: Promise<void> | undefined;

  constructor(
    readonly warehouse: Warehouse,
    readonly signal: AbortSignal,
  ) {
    // Emptied folders stay, and HDFS allows only so many in one.
    const day = new Date().toISOString().slice(0, 10);
    this.scratch = `${warehouse.root}/scratch/${day}/${newName()}`;
    warehouse.readers.add(this);
  }

  /** For a result that is small. */
  rows<Row>(sql: Sql): Promise<Row[]> {
    return this.warehouse.cluster.rows(statement(sql), this.signal);
  }

  batches(root: Relation): AsyncGenerator<Batch> {
    return this.warehouse.cluster.batches({ root }, this.signal);
  }

  /** Computes a result once, into files that outlive an executor. Gives the name of a view. */
  async materialize(sql: Sql): Promise<string> {
    const folder = this.newFolder();
    await this.save(sqlRelation(sql), folder);
    return this.view(filesRelation(PARQUET, folder));
  }

  /** Gives the name of a view. */
  async upload(columns: TextColumns): Promise<string> {
    const pieces = [...inPieces(columns)];
    if (pieces.length === 1) return this.view(localRelation(columns));
    const folder = this.newFolder();
    for (const [i, piece] of pieces.entries())
      await this.save(localRelation(piece), `${folder}/${i}`);
    return this.view(filesRelation(PARQUET, `${folder}/*`));
  }

  view(relation: Relation): string {
    const name = newName();
    this.views.push(name);
    this.warehouse.cluster.define(name, createView(name, relation));
    return name;
  }

  newFolder(): string {
    return `${this.scratch}/${this.folders++}`;
  }

  save(relation: Relation, folder: string, options?: Record<string, string>): Promise<void> {
    const plan = writeFiles(relation, { ...PARQUET, options }, folder);
    return this.warehouse.cluster.run(plan, this.signal);
  }

  /** The table goes with the workspace, unless a snapshot that has it is committed. */
  async write(table: Table, quads: Sql): Promise<void> {
    const { warehouse } = this;
    this.tables.set(table.name, table);
    for (const plan of plansToWrite(table, warehouse.pathOf(table), quads))
      await warehouse.cluster.run(plan, this.signal);
    warehouse.open(table);
  }

  /** Keeps the snapshot's tables for as long as the workspace is open, even if their dataset goes. */
  hold(snapshot: SparkSnapshot): SparkSnapshot {
    for (const { name } of snapshot.tables) this.read.add(name);
    return snapshot;
  }

  holds({ name }: Table): boolean {
    return this.read.has(name);
  }

  /** As `Warehouse.commit`. A manifest may arrive though its call fails, so its tables always stay. */
  commit(
    name: string,
    snapshot: SparkSnapshot,
    check: (version: string | undefined) => void,
  ): Promise<string> {
    const checkAll = (version: string | undefined) => {
      this.signal.throwIfAborted();
      check(version);
      if (
        snapshot.tables.every((table) => this.tables.has(table.name) || this.warehouse.has(table))
      )
        return;
      const problem = 'The data that this work began with has been erased meanwhile';
      throw new QuadcubeError('conflict', `${problem}, so its result was not kept: try again.`);
    };
    const onSent = () => snapshot.tables.forEach((table) => this.tables.delete(table.name));
    const { signal } = this;
    return this.warehouse.commit(name, this.hold(snapshot), checkAll, { signal, onSent });
  }

  /** Never fails. */
  close(): Promise<void> {
    const { warehouse, views, tables } = this;
    warehouse.readers.delete(this);
    return (this.closing ??= warehouse.tidy(async () => {
      for (const name of [...views, ...tables.keys()]) warehouse.cluster.forget(name);
      if (this.folders > 0) await warehouse.cluster.run(emptyFolder(this.scratch));
      for (const table of tables.values()) await warehouse.erase(table);
      for (const view of views) await warehouse.cluster.dropView(view);
    }));
  }
}

function* inPieces(columns: TextColumns): Generator<TextColumns> {
  const entries = Object.entries(columns);
  const { length } = entries[0][1];
  let [start, characters] = [0, 0];
  const piece = (end: number) =>
    Object.fromEntries(entries.map(([name, column]) => [name, column.slice(start, end)]));
  for (let row = 0; row < length; row++) {
    if (characters > CHARACTERS_AT_ONCE) {
      yield piece(row);
      [start, characters] = [row, 0];
    }
    for (const [, column] of entries) characters += 4 + (column[row]?.length ?? 0);
  }
  yield piece(length);
}
