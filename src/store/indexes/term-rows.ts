/** The layout of a term index, and how it is built. */
import { checkBudget } from '../../runtime/budget.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { QuadColumn } from '../match/matches.js';
import {
  hasRoomFor,
  newRankedBits,
  rankMembers,
  rankOf,
  withMembers,
} from '../../runtime/arrays/ranked-bits.js';
import type { Run } from '../quads/run.js';
import type { Slice } from '../quads/slice.js';
import { countsToStarts } from '../../runtime/arrays/sort.js';

export type Position = 'subject' | 'object' | 'graph';

/**
 * Stored quads again, by the term in one position, so that `<s> ?p ?o` need not try every slice.
 * Those of the term with rank `r` are rows `[starts[r], starts[r + 1])`, and the quads of one triple are
 * adjacent. The column of that position is left empty. One buffer holds it all, in shared memory.
 */
export interface TermIndex {
  /** The terms that it has, as ranked bits. */
  terms: Int32Array;
  starts: Uint32Array;
  subjects: Uint32Array;
  predicates: Uint32Array;
  objects: Uint32Array;
  /** A number where all quads are in that graph. */
  graphs: Uint32Array | number;
  /** The predicates whose quads it does not have. */
  omitted: number[];
}

/** A run to be indexed. A number stands for a column that has it in every row. */
interface Part {
  run: Run;
  predicate: number;
  graphs: Uint32Array | number;
  keys: Uint32Array | number;
}

const BLOCK = 1 << 16;

/** The first row of the term. Its rows end where those of `term + 1` start. */
export function startOf({ terms, starts }: TermIndex, term: number): number {
  return starts[hasRoomFor(terms, term) ? rankOf(terms, term) : starts.length - 1];
}

/** It goes through `slices` three times and holds on to none: their objects can outweigh their quads. */
export function buildTermIndex(
  slices: () => Iterable<Slice>,
  position: Position,
  omitted: number[],
): TermIndex {
  let [size, met] = [0, newRankedBits(0)];
  const graphsMet = new Set<number | undefined>();
  for (const { run, keys, graphs } of partsOf(slices(), position)) {
    size += run.size;
    met = withMembers(met, typeof keys === 'number' ? Uint32Array.of(keys) : keys);
    if (graphsMet.size < 2) graphsMet.add(typeof graphs === 'number' ? graphs : undefined);
  }
  const distinct = rankMembers(met);
  const [onlyGraph] = graphsMet;
  const hasGraphs = position !== 'graph' && (onlyGraph === undefined || graphsMet.size > 1);

  const lengths = [position !== 'subject', true, position !== 'object', hasGraphs].map((has) =>
    has ? size : 0,
  );
  let used = distinct + 2 + met.length;
  const words = newIds(
    lengths.reduce((sum, length) => sum + length, used),
    true,
  );
  const terms = new Int32Array(words.buffer, 4 * (distinct + 2), met.length);
  terms.set(met);
  const [subjects, predicates, objects, graphs] = lengths.map((n) =>
    words.subarray(used, (used += n)),
  );

  // Counted one place to the right, each start ends up in its place as the rows are distributed.
  const next = words.subarray(1, distinct + 2);
  for (const { keys, run } of partsOf(slices(), position)) {
    if (typeof keys === 'number') next[rankOf(terms, keys)] += run.size;
    else countRanks(keys, terms, next);
  }
  countsToStarts(next);
  const index = { terms, subjects, predicates, objects, graphs };
  for (const part of partsOf(slices(), position)) {
    for (let from = 0; from < part.run.size; from += BLOCK) {
      checkBudget();
      distribute(part, from, Math.min(part.run.size, from + BLOCK), next, index);
    }
  }
  const starts = words.subarray(0, distinct + 1);
  return { ...index, starts, graphs: hasGraphs ? graphs : (onlyGraph ?? 0), omitted };
}

function countRanks(keys: Uint32Array, terms: Int32Array, counts: Uint32Array): void {
  for (let row = 0; row < keys.length; row++) counts[rankOf(terms, keys[row])]++;
}

/** Copies the rows `[from, to)` of a part, each to the next free place of its key. */
function distribute(
  { keys, run, predicate, graphs: own }: Part,
  from: number,
  to: number,
  next: Uint32Array,
  {
    terms,
    subjects,
    predicates,
    objects,
    graphs,
  }: Record<QuadColumn, Uint32Array> & Pick<TermIndex, 'terms'>,
): void {
  for (let row = from; row < to; row++) {
    const at = next[rankOf(terms, typeof keys === 'number' ? keys : keys[row])]++;
    predicates[at] = predicate;
    if (subjects.length > 0) subjects[at] = run.subjects[row];
    if (objects.length > 0) objects[at] = run.objects[row];
    if (graphs.length > 0) graphs[at] = typeof own === 'number' ? own : own[row];
  }
}

function* partsOf(slices: Iterable<Slice>, position: Position): Generator<Part> {
  for (const { bySubject, predicate, onlyGraph } of slices) {
    checkBudget();
    for (const run of bySubject) {
      const graphs = run.graphs ?? onlyGraph!;
      yield { run, predicate, graphs, keys: position === 'graph' ? graphs : run[`${position}s`] };
    }
  }
}
