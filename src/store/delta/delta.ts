import { checkBudget } from '../../runtime/budget.js';
import { allRows, gather, mapIds } from '../../runtime/memory/buffers.js';
import type { Slice } from '../quads/slice.js';
import { groupRows } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { SliceDelta } from './slice-delta.js';

/**
 * A list of changes has five words for each: ADD or REMOVE, subject, predicate, object and graph.
 * Each must take effect: only a missing quad is added, and only one that is there removed.
 */
export const CHANGE_WORDS = 5;
export const [REMOVE, ADD] = [0, 1];

/** The changes that lie over the stored slices. It is immutable. */
export class Delta {
  constructor(
    readonly sliceDeltas: ReadonlyMap<number, SliceDelta> = new Map(),
    /** By graph, the quads gained less those lost. */
    readonly growth: ReadonlyMap<number, number> = new Map(),
    readonly totalGrowth = 0,
  ) {}

  with(changes: Uint32Array, storedSlice: (predicate: number) => Slice | undefined): Delta {
    const count = changes.length / CHANGE_WORDS;
    const [kinds, subjects, predicates, objects, graphs] = Array.from(
      { length: CHANGE_WORDS },
      (_, word) => mapIds(allRows(count), (i) => changes[CHANGE_WORDS * i + word]),
    );
    const growth = new Map(this.growth);
    let total = this.totalGrowth;
    kinds.forEach((kind, i) => {
      if ((i & 0xffff) === 0) checkBudget();
      const step = kind === ADD ? 1 : -1;
      growth.set(graphs[i], (growth.get(graphs[i]) ?? 0) + step);
      total += step;
    });

    const sliceDeltas = new Map(this.sliceDeltas);
    const distinct = new TupleIndex();
    const { starts, rows } = groupRows(distinct.addAll([predicates], count), distinct.size);
    distinct.column().forEach((predicate, i) => {
      const toggles = [subjects, objects, graphs].map((column) =>
        gather(column, rows.subarray(starts[i], starts[i + 1])).slice(),
      );
      sliceDeltas.set(
        predicate,
        new SliceDelta(predicate, storedSlice(predicate), sliceDeltas.get(predicate), toggles),
      );
    });
    return new Delta(sliceDeltas, growth, total);
  }
}
