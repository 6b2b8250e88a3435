/** Arrays that Node works out from the outline, and that statements index by a code instead of joining. */
import type { Lists } from '../../../olap/rows/lists.js';
import type { Sql } from '../../sql/text.js';

/** Spark parses one string much sooner than many numbers, and folds this into a constant. */
export function intArray(numbers: Uint32Array | number[]): Sql {
  return `CAST(split('${numbers.join() || 0}', ',') AS ARRAY<INT>)`;
}

/** The array of the list at `index`. */
export function listSql({ starts, ids }: Required<Lists>, index: Sql): Sql {
  const sizes = starts.subarray(1).map((end, i) => end - starts[i]);
  return `slice(${intArray(ids)}, ${intArray(starts)}[${index}] + 1, ${intArray(sizes)}[${index}])`;
}
