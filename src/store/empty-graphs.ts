/** The named graphs that exist though they have no quads. CLEAR ALL can make them many, so no write copies them. */
import type { Term } from '../rdf/term.js';
import { checkLimit } from './limits.js';

export interface GraphSet extends Iterable<Term> {
  readonly size: number;
  has(name: Term): boolean;
}

const sets = new WeakMap<Term[], GraphSet>();

/** A list's names are hashed once on each thread, when the first is looked up. */
export function graphSetOf(names: Term[]): GraphSet {
  let graphs = sets.get(names);
  if (graphs) return graphs;
  let hashed: Set<Term> | undefined;
  graphs = {
    size: names.length,
    has: (name) => (hashed ??= new Set(names)).has(name),
    [Symbol.iterator]: () => names.values(),
  };
  sets.set(names, graphs);
  return graphs;
}

/** A set with additions and removals that leave it as it is. */
export class EditedGraphs implements GraphSet {
  /** Those that `start` lacks. */
  readonly added = new Set<Term>();
  /** Those that `start` has. */
  readonly removed = new Set<Term>();

  constructor(private readonly start: GraphSet) {}

  get size(): number {
    return this.start.size + this.added.size - this.removed.size;
  }

  has(name: Term): boolean {
    return this.added.has(name) || (!this.removed.has(name) && this.start.has(name));
  }

  add(name: Term): void {
    if (this.has(name)) return;
    checkLimit('emptyGraphs', this.size + 1);
    if (!this.removed.delete(name)) this.added.add(name);
  }

  delete(name: Term): void {
    if (!this.added.delete(name) && this.start.has(name)) this.removed.add(name);
  }

  *[Symbol.iterator](): Iterator<Term> {
    for (const name of this.start) if (!this.removed.has(name)) yield name;
    yield* this.added;
  }
}
