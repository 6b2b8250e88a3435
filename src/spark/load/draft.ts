import type { Term } from '../../rdf/term.js';
import { changeOf, type BuiltCube } from '../build/build-cube.js';
import type { Source } from '../build/source.js';
import { unionAll } from '../olap/tables.js';
import { list, type Sql } from '../sql/text.js';
import { applyChange, applyStaged, countRemoved } from '../warehouse/change.js';
import type { Change, Changed, Staged } from '../warehouse/change.js';
import { countPredicates } from '../warehouse/segments.js';
import { SparkSnapshot } from '../warehouse/snapshot.js';
import { asBuilt } from '../warehouse/updated.js';
import type { Workspace } from '../workspace.js';

/**
 * A dataset in the course of a load with several phases. New quads are stored as late as can be, so
 * the rows of a first cube are written once, into their cells.
 */
export class Draft implements Source {
  prefixes: Record<string, string>;
  private snapshot: SparkSnapshot;
  private pending: Staged[] = [];
  private hasRemoved = false;

  constructor(
    readonly base: SparkSnapshot,
    private readonly workspace: Workspace,
  ) {
    this.snapshot = base;
    this.prefixes = base.prefixes;
  }

  get predicates(): Map<Term, number> {
    return summed([this.snapshot.predicates, ...this.pending.map(({ counts }) => counts)]);
  }

  quads(predicates?: readonly Term[]): Sql {
    const parts = this.pending
      .filter(({ counts }) => predicates?.some((predicate) => counts.has(predicate)) ?? true)
      .map(
        ({ quads }) =>
          `SELECT * FROM (${quads}) WHERE ${predicates ? `p IN ${list(predicates)}` : 'true'}`,
      );
    return `(${unionAll([`SELECT s, p, o, g FROM ${this.snapshot.quads(predicates)}`, ...parts])})`;
  }

  /** `quads` is cheap to repeat. */
  async add(quads: Sql, counts?: Staged['counts']): Promise<void> {
    counts ??= await countPredicates(quads, this.workspace);
    if (counts.size > 0) this.pending.push({ quads, counts });
  }

  async change(change: Change): Promise<void> {
    this.take(await applyChange(await this.stored(), change, this.workspace));
  }

  async build(cube: BuiltCube): Promise<void> {
    this.snapshot = asBuilt(this.snapshot);
    if (this.snapshot.size > 0 || cube.stale) return this.change(changeOf(cube));
    const counts = summed([this.predicates, await countPredicates(cube.added, this.workspace)]);
    const quads = unionAll([`SELECT s, p, o, target AS g FROM (${cube.moves})`, cube.added]);
    this.pending = [{ quads: `SELECT * FROM (${quads})`, counts }];
    await this.stored();
  }

  /** With all that has been added. */
  async stored(): Promise<SparkSnapshot> {
    const parts = this.pending.splice(0);
    if (parts.length === 0) return this.snapshot;
    const quads = `SELECT * FROM (${unionAll(parts.map((part) => part.quads))})`;
    const added = { quads, counts: summed(parts.map(({ counts }) => counts)) };
    return this.take(await applyStaged(this.snapshot, { added }, this.workspace));
  }

  async finish(): Promise<Changed> {
    const { base, prefixes, workspace } = this;
    const snapshot = new SparkSnapshot({ ...(await this.stored()).data, prefixes });
    const removed =
      this.hasRemoved && base.size > 0 ? await countRemoved(base, snapshot, workspace) : 0;
    return { snapshot, added: snapshot.size - base.size + removed, removed };
  }

  private take({ snapshot, removed }: Changed): SparkSnapshot {
    this.hasRemoved ||= removed > 0;
    return (this.snapshot = snapshot);
  }
}

export function summed(all: Staged['counts'][]): Map<Term, number> {
  const sums = new Map<Term, number>();
  for (const [predicate, count] of all.flatMap((counts) => [...counts]))
    sums.set(predicate, (sums.get(predicate) ?? 0) + count);
  return sums;
}
