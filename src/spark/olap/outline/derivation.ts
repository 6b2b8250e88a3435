/**
 * What has been derived from a snapshot for its tables: files in `scratch/`, and what is known of them.
 * None of it is an answer. It is kept for the snapshots that were used last.
 */
import { unlessAborted } from '../../../runtime/unless-aborted.js';
import { SparkError } from '../../connect/failures.js';
import type { Sql } from '../../sql/text.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Warehouse } from '../../warehouse/warehouse.js';
import { Workspace } from '../../workspace.js';

const MOST_SNAPSHOTS = 4;
/** The columns past which a snapshot starts anew. Requests can name any number of paths and expressions. */
const MOST_COLUMNS = 64;
const FILES_ARE_GONE = /FILE_NOT_EXIST|PATH_NOT_FOUND|UNABLE_TO_INFER_SCHEMA/;

class Kept {
  readonly results = new Map<string, unknown>();
  readonly pending = new Map<string, Promise<unknown>>();
  /** By the view of their files. */
  readonly files = new Map<string, Workspace>();
  /** Views that nothing will ask for again, but that a running request may still read. */
  readonly spent = new Set<string>();
  columns = 0;
  users = 0;
  isDropped = false;

  sweep(): void {
    if (this.users > 0) return;
    for (const [view, workspace] of this.files) {
      if (!this.isDropped && !this.spent.delete(view)) continue;
      this.files.delete(view);
      void workspace.close();
    }
  }
}

/** For each warehouse, with the latest used last. */
const shelves = new WeakMap<Warehouse, Map<SparkSnapshot, Kept>>();

/** One request's access to it. What the request derives stops with it, and what it finished stays. */
export class Derivation {
  /** Without `kept`, all goes with the workspace. */
  constructor(
    readonly snapshot: SparkSnapshot,
    readonly workspace: Workspace,
    private readonly kept?: Kept,
    private readonly known = kept ?? new Kept(),
  ) {}

  /** `key` says all that the result depends on, besides the snapshot. */
  async once<Result>(key: unknown[], derive: () => Promise<Result>): Promise<Result> {
    const { results, pending } = this.known;
    const name = JSON.stringify(key);
    while (pending.has(name)) await unlessAborted(pending.get(name)!, this.workspace.signal);
    if (results.has(name)) return results.get(name) as Result;
    const work = derive().then((result) => (results.set(name, result), result));
    pending.set(
      name,
      Promise.allSettled([work]).then(() => pending.delete(name)),
    );
    return work;
  }

  /** As `Workspace.materialize`, for files that outlive the request. */
  async keep(sql: Sql): Promise<string> {
    if (!this.kept) return this.workspace.materialize(sql);
    const own = new Workspace(this.workspace.warehouse, this.workspace.signal);
    try {
      const view = await own.materialize(sql);
      this.kept.files.set(view, own);
      return view;
    } catch (error) {
      void own.close();
      throw error;
    }
  }

  /** Notes that so many columns were added. */
  count(columns: number): void {
    this.known.columns += columns;
  }

  release(view: string): void {
    this.kept?.spent.add(view);
  }
}

/** The views that `work` is given last until it ends. If someone has emptied `scratch/`, it starts again. */
export async function withDerived<Result>(
  snapshot: SparkSnapshot,
  workspace: Workspace,
  work: (derivation: Derivation) => Promise<Result>,
): Promise<Result> {
  const { warehouse, signal } = workspace;
  signal.throwIfAborted();
  const kept = keptFor(snapshot, warehouse);
  const isOld = kept.files.size > 0;
  kept.users++;
  try {
    return await work(new Derivation(snapshot, workspace, kept));
  } catch (error) {
    if (!isOld || !(error instanceof SparkError) || !FILES_ARE_GONE.test(error.account))
      throw error;
    if (!kept.isDropped) dropDerived(snapshot, warehouse);
    return await withDerived(snapshot, workspace, work);
  } finally {
    kept.users--;
    kept.sweep();
  }
}

export function dropDerived(snapshot: SparkSnapshot, warehouse: Warehouse): void {
  const kept = shelves.get(warehouse)?.get(snapshot);
  if (!kept) return;
  shelves.get(warehouse)!.delete(snapshot);
  kept.isDropped = true;
  kept.sweep();
}

function keptFor(snapshot: SparkSnapshot, warehouse: Warehouse): Kept {
  const shelf = shelves.get(warehouse) ?? new Map<SparkSnapshot, Kept>();
  shelves.set(warehouse, shelf);
  if ((shelf.get(snapshot)?.columns ?? 0) > MOST_COLUMNS) dropDerived(snapshot, warehouse);
  const kept = shelf.get(snapshot) ?? new Kept();
  shelf.delete(snapshot);
  shelf.set(snapshot, kept);
  if (shelf.size > MOST_SNAPSHOTS) dropDerived(shelf.keys().next().value!, warehouse);
  return kept;
}
