/** Which slices a term index leaves out. The largest would be most of its memory, and are few to try. */
import { orderByKey } from '../../runtime/arrays/sort.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { TensorData } from '../quads/tensor.js';

export interface Coverage {
  /** Predicates. */
  omitted: number[];
  /** The quads that the index would have, and those that one probe looks at for want of it. */
  rows: number;
  sifted: number;
}

/** An index by graph leaves out only slices that lie in one graph, since the others must be sifted. */
export function coverageOf(tensor: TensorData, isByGraph: boolean): Coverage {
  const { buffers, places, predicates } = tensor;
  const header = (i: number, word: number) => buffers[places[2 * i]][places[2 * i + 1] + word];
  const sizes = predicates.map((_, i) => header(i, 0));
  const mayOmit = (i: number) =>
    isByGraph ? header(i, 1) === header(i, 2) : sizes[i] >= thresholds.omittedSliceRows;
  const omittable = orderByKey(sizes).reverse().filter(mayOmit);
  const omitted = omittable.subarray(0, thresholds.fewSlices);
  const rowsBeside = (slices: Uint32Array) => slices.reduce((n, i) => n - sizes[i], tensor.size);
  return {
    omitted: Array.from(omitted, (i) => predicates[i]),
    rows: rowsBeside(omitted),
    sifted: isByGraph ? rowsBeside(omittable) : 0,
  };
}
