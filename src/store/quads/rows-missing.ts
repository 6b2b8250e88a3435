/** Compares two lists of rows. Both are sorted, and have three columns. */
import { gallop } from '../../runtime/arrays/search.js';
import { scratchIds } from '../../runtime/memory/buffers.js';

/** The numbers of the rows of `a` that `b` lacks. */
export const rowsMissing = (a: Uint32Array[], b: Uint32Array[]) => rowsWhere(a, b, false);

/** The numbers of the rows of `a` that `b` has too. */
export const rowsShared = (a: Uint32Array[], b: Uint32Array[]) => rowsWhere(a, b, true);

function rowsWhere(a: Uint32Array[], b: Uint32Array[], areShared: boolean): Uint32Array {
  const [a0, a1, a2] = a;
  const [b0, b1, b2] = b;
  const rows = scratchIds(a0.length);
  let count = 0;
  for (let i = 0, j = 0; i < a0.length; i++) {
    if (j < b0.length && b0[j] < a0[i]) j = gallop(b0, a0[i], j + 1, b0.length);
    while (
      j < b0.length &&
      b0[j] === a0[i] &&
      (b1[j] < a1[i] || (b1[j] === a1[i] && b2[j] < a2[i]))
    )
      j++;
    const isShared = j < b0.length && a0[i] === b0[j] && a1[i] === b1[j] && a2[i] === b2[j];
    if (isShared) j++;
    if (isShared === areShared) rows[count++] = i;
  }
  return rows.subarray(0, count);
}
