import { checkBudget } from '../../runtime/budget.js';
import { gather, NO_IDS, repeat, scratchIds } from '../../runtime/memory/buffers.js';
import { BATCH_SIZE } from '../match/match.js';
import type { Matches } from '../match/matches.js';
import type { Run } from '../quads/run.js';
import { gallop } from '../../runtime/arrays/search.js';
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

/** The numbers of the rows of `a` that `b` lacks. Both are sorted, and have three columns. */
export function rowsMissing(a: Uint32Array[], b: Uint32Array[]): Uint32Array {
  const [a0, a1, a2] = a;
  const [b0, b1, b2] = b;
  const missing = scratchIds(a0.length);
  let count = 0;
  for (let i = 0, j = 0; i < a0.length; i++) {
    if (j < b0.length && b0[j] < a0[i]) j = gallop(b0, a0[i], j + 1, b0.length);
    while (
      j < b0.length &&
      b0[j] === a0[i] &&
      (b1[j] < a1[i] || (b1[j] === a1[i] && b2[j] < a2[i]))
    )
      j++;
    if (j < b0.length && a0[i] === b0[j] && a1[i] === b1[j] && a2[i] === b2[j]) j++;
    else missing[count++] = i;
  }
  return missing.subarray(0, count);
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
