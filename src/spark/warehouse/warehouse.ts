import { randomBytes } from 'node:crypto';
import { QuadcubeError } from '../../runtime/errors.js';
import { Turns } from '../../runtime/turns.js';
import { unlessAborted } from '../../runtime/unless-aborted.js';
import type { Cluster } from '../connect/cluster.js';
import { isUri, uriOfPath } from '../connect/paths.js';
import { emptyFolder, statement } from '../connect/plans.js';
import { FORMAT, readManifest, writeManifest, type Manifest } from './manifest.js';
import { SparkSnapshot, tablesOf as tablesOfSegments } from './snapshot.js';
import { filtersOf, nameInCatalog, plansToOpen, planToOpenFilters } from './storage.js';
import type { Table } from './table.js';

/** How long a write by another process may go unnoticed. */
const FRESH_MS = 10_000;
/** How long a table stays after the last dataset has let it go. */
const RETIREMENT_MS = 3_600_000;

export interface StoredDataset {
  snapshot: SparkSnapshot;
  version: string;
}

/** A piece of work that is under way. */
export interface Reader {
  holds(table: Table): boolean;
  close(): Promise<void>;
}

/** A folder that the whole cluster can reach: `manifest/`, `tables/` and `scratch/`. */
export class Warehouse {
  readonly root: string;
  readonly readers = new Set<Reader>();
  private manifest: Manifest = { format: FORMAT, sequence: 0, datasets: [], retired: [] };
  private stored: ReadonlyMap<string, StoredDataset> = new Map();
  private tables: ReadonlySet<string> = new Set();
  private readAt = -Infinity;
  private reading: Promise<void> | undefined;
  private readonly commits = new Turns();
  private readonly chores = new Set<Promise<unknown>>();

  constructor(
    readonly cluster: Cluster,
    uri: string,
    private readonly notify: (message: string) => void,
  ) {
    this.root = rootOf(uri);
  }

  get exists(): boolean {
    return this.manifest.sequence > 0;
  }

  /** As of the last `refresh` or `commit`. */
  get datasets(): ReadonlyMap<string, StoredDataset> {
    return this.stored;
  }

  /** Reads the manifest, unless that was done within so many ms. */
  async refresh(within = FRESH_MS): Promise<void> {
    if (performance.now() - this.readAt < within) return;
    // A reading that is under way may have missed the latest write.
    if (within === 0) return this.read();
    await (this.reading ??= this.read().finally(() => (this.reading = undefined)));
  }

  /**
   * Makes `snapshot` the dataset's state, or without one drops it. `check` may refuse the version
   * that it has by then. Once the manifest is on its way, `onSent` is called and nothing aborts.
   */
  commit(
    name: string,
    snapshot: SparkSnapshot | undefined,
    check: (version: string | undefined) => void,
    { signal, onSent }: { signal?: AbortSignal; onSent?: () => void } = {},
  ): Promise<string> {
    return this.commits.take(async () => {
      await unlessAborted(this.read(), signal);
      check(this.stored.get(name)?.version);
      const { sequence, datasets: before, retired } = this.manifest;
      const version = randomBytes(8).toString('hex');
      const datasets = before.filter((dataset) => dataset.name !== name);
      if (snapshot) datasets.push({ name, version, snapshot: snapshot.data });

      const now = Date.now();
      const used = new Set(tablesOf(datasets).map((table) => table.name));
      const unused = [
        ...tablesOf(before).map((table) => ({ table, since: now })),
        ...retired,
      ].filter(({ table }) => !used.has(table.name));
      const isRead = (table: Table) => [...this.readers].some((reader) => reader.holds(table));
      const due = unused.filter(
        ({ table, since }) => now - since > RETIREMENT_MS && !isRead(table),
      );
      const waiting = unused.filter((each) => !due.includes(each));
      const next: Manifest = { format: FORMAT, sequence: sequence + 1, datasets, retired: waiting };
      onSent?.();
      this.readAt = -Infinity;
      await writeManifest(this.cluster, this.root, next);
      this.adopt(next);
      for (const { table } of due) void this.tidy(() => this.erase(table));
      return version;
    }, signal);
  }

  /** Whether the manifest knows it, if only as retired. */
  has(table: Table): boolean {
    return this.tables.has(table.name);
  }

  pathOf(table: Table): string {
    return `${this.root}/tables/${table.name}`;
  }

  open(table: Table): void {
    const path = this.pathOf(table);
    this.cluster.define(table.name, ...plansToOpen(table, path));
    if (table.partitions) this.cluster.define(filtersOf(path).name, planToOpenFilters(path));
  }

  async erase(table: Table): Promise<void> {
    const name = nameInCatalog(table, this.pathOf(table));
    if (name === table.name) this.cluster.forget(name);
    else await this.cluster.dropView(table.name);
    if (table.partitions) await this.cluster.dropView(filtersOf(this.pathOf(table)).name);
    if (name) await this.cluster.run(statement(`DROP TABLE IF EXISTS ${name}`));
    await this.cluster.run(emptyFolder(this.pathOf(table)));
  }

  /** For clearing up, which no request waits for and whose failure loses nothing. */
  tidy(work: () => Promise<void>): Promise<void> {
    const chore: Promise<void> = work()
      .catch(() => this.notify(`Some files that are no longer needed stay in ${this.root}.`))
      .finally(() => this.chores.delete(chore));
    this.chores.add(chore);
    return chore;
  }

  async close(): Promise<void> {
    this.cluster.stopWaiting();
    for (const reader of this.readers) void reader.close();
    while (this.chores.size > 0) await Promise.all(this.chores);
    await this.cluster.close();
  }

  /** A warehouse that was restored or made anew has a lower sequence, and counts all the same. */
  private async read(): Promise<void> {
    const known = this.manifest;
    const manifest = await readManifest(this.cluster, this.root);
    if (known !== this.manifest && (manifest?.sequence ?? 0) <= this.manifest.sequence) return;
    if (!manifest && this.exists) throw missingWarehouse(this.root);
    this.adopt(manifest ?? known);
  }

  private adopt(manifest: Manifest): void {
    this.readAt = performance.now();
    const earlier = this.tables;
    this.manifest = manifest;
    this.tables = new Set(
      [...tablesOf(manifest.datasets), ...manifest.retired.map(({ table }) => table)].map(
        ({ name }) => name,
      ),
    );
    // The folder of an erased table would read as empty.
    for (const name of earlier) if (!this.tables.has(name)) this.cluster.forget(name);
    for (const table of tablesOf(manifest.datasets)) this.open(table);
    // What has been learnt of a snapshot goes with the object.
    const entries = manifest.datasets.map(({ name, version, snapshot }) => {
      const known = this.stored.get(name);
      const stored = { version, snapshot: new SparkSnapshot(snapshot) };
      return [name, known?.version === version ? known : stored] as const;
    });
    this.stored = new Map(entries);
  }
}

export function missingWarehouse(root: string): QuadcubeError {
  const advice = 'fill it with "quadcube spark load", or correct --warehouse';
  return new QuadcubeError('not-found', `There is no warehouse at ${root}: ${advice}.`);
}

function rootOf(uri: string): string {
  const root = (isUri(uri) ? uri : uriOfPath(uri)).replace(/\/+$/, '');
  if (!/[*?[\]{}\\]/.test(root)) return root;
  const problem = `Spark would read ${root} as a pattern`;
  throw new QuadcubeError('invalid', `${problem}: choose a --warehouse without * ? [ ] { } or \\.`);
}

function tablesOf(datasets: Manifest['datasets']): Table[] {
  return datasets.flatMap(({ snapshot }) => tablesOfSegments(snapshot.segments));
}
