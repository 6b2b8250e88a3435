/** The quads that one tensor has and another lacks. */
import { checkBudget } from '../../runtime/budget.js';
import { gather, NO_IDS, repeat } from '../../runtime/memory/buffers.js';
import { BATCH_SIZE } from '../match/match.js';
import type { Matches } from '../match/matches.js';
import type { Run } from '../quads/run.js';
import { rowsMissing } from '../quads/rows-missing.js';
import type { Slice } from '../quads/slice.js';
import type { Tensor } from '../quads/tensor.js';

/** The three columns of one of the slice's runs, in the order they are sorted by. */
export function keysOf(slice: Slice, { keys, graphs, size }: Run): Uint32Array[] {
  return graphs ? keys : [...keys, repeat(slice.onlyGraph!, size)];
}

/** Subjects, objects and graphs of one shard of a slice, sorted in that order. */
export function rowsOf(slice: Slice | undefined, shard: number): Uint32Array[] {
  return slice ? keysOf(slice, slice.bySubject[shard]) : [NO_IDS, NO_IDS, NO_IDS];
}

/** The quads of `a` that `b` lacks. Both must have the same ids, and each subject in the same shard. */
export function* quadsMissing(a: Tensor, b: Tensor): Generator<Omit<Matches, 'probes' | 'counts'>> {
  for (const slice of a.slices()) {
    const other = b.slice(slice.predicate);
    for (let shard = 0; shard < a.shards; shard++) {
      checkBudget();
      const rows = rowsOf(slice, shard);
      const missing = rowsMissing(rows, rowsOf(other, shard));
      for (let from = 0; from < missing.length; from += BATCH_SIZE) {
        const some = missing.subarray(from, from + BATCH_SIZE);
        const [subjects, objects, graphs] = rows.map((column) => gather(column, some));
        const predicates = repeat(slice.predicate, some.length);
        yield { size: some.length, subjects, predicates, objects, graphs };
      }
    }
  }
}
