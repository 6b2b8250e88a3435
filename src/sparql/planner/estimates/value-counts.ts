import type { Variable } from '../../algebra/algebra.js';

type Entry = readonly [Variable, number];

/** How many values each variable takes. It never changes, as rival orders of a join share it. */
export interface ValueCounts extends Iterable<Entry> {
  get(variable: Variable): number | undefined;
  has(variable: Variable): boolean;
}

/** The counts up to which a table of them is simply copied. */
const FEW = 32;

/** Each step of a plan adds a count or two, so in a long plan most are shared rather than copied. */
export function withCounts(counts: ValueCounts, entries: Iterable<Entry>): ValueCounts {
  const isLayered = counts instanceof Layered;
  const recent = new Map(isLayered ? counts.recent : counts);
  for (const [variable, count] of entries) recent.set(variable, count);
  if (!isLayered) return recent.size > FEW ? new Layered(recent) : recent;
  const layered = new Layered(counts.older, recent);
  return recent.size ** 2 > counts.older.size ? new Layered(new Map(layered)) : layered;
}

class Layered implements ValueCounts {
  constructor(
    readonly older: ReadonlyMap<Variable, number>,
    readonly recent: ReadonlyMap<Variable, number> = new Map(),
  ) {}

  get(variable: Variable): number | undefined {
    return this.recent.get(variable) ?? this.older.get(variable);
  }

  has(variable: Variable): boolean {
    return this.recent.has(variable) || this.older.has(variable);
  }

  *[Symbol.iterator](): Iterator<Entry> {
    for (const entry of this.older) if (!this.recent.has(entry[0])) yield entry;
    yield* this.recent;
  }
}

export interface Estimate {
  rows: number;
  /** Has only the variables that are always bound, or that a BIND computes. */
  distinct: ValueCounts;
  /** For a triple pattern under `GRAPH ?g`. */
  graph?: Variable;
}
