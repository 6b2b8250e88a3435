/** Which slices a term index leaves out. The largest would be most of its memory, and are few to try. */
import type { Slice } from '../quads/slice.js';
import { orderByKey } from '../../runtime/arrays/sort.js';
import type { Tensor } from '../quads/tensor.js';

export interface Coverage {
  /** Predicates. */
  omitted: number[];
  /** The quads that the index would have, and those that one probe looks at for want of it. */
  rows: number;
  sifted: number;
}

/** So few slices are about as quick to try as an index is to read, and take no memory. */
export const FEW_SLICES = 48;
/** Every lookup tries a slice that is left out, so that must save some megabytes. */
const LARGE_SLICE = 1 << 18;
/** A smaller slice is not opened just to see how its graphs lie. */
const WORTH_MAPPING = 1 << 10;

/** For an index by subject or by object. */
export function coverageByEnd(tensor: Tensor): Coverage {
  const omitted = largestSlices(tensor, (size, rank) => size >= LARGE_SLICE && rank < FEW_SLICES);
  return { omitted: predicatesOf(omitted), rows: rowsBeside(omitted, tensor), sifted: 0 };
}

/** A slice is left out only if it can find a graph's rows itself. */
export function coverageByGraph(tensor: Tensor): Coverage {
  const largest = largestSlices(tensor, (size, rank) => size >= WORTH_MAPPING || rank < FEW_SLICES);
  const orderly = largest.filter((slice) => !slice.scattersGraphs());
  const omitted = orderly.slice(0, FEW_SLICES);
  return {
    omitted: predicatesOf(omitted),
    rows: rowsBeside(omitted, tensor),
    sifted: rowsBeside(orderly, tensor),
  };
}

/** From the largest down, for as long as they pass. */
function largestSlices(tensor: Tensor, passes: (size: number, rank: number) => boolean): Slice[] {
  const { buffers, places, predicates } = tensor.data;
  const sizes = predicates.map((_, i) => buffers[places[2 * i]][places[2 * i + 1]]);
  const slices: Slice[] = [];
  for (const i of orderByKey(sizes).reverse()) {
    if (!passes(sizes[i], slices.length)) break;
    slices.push(tensor.sliceAt(i));
  }
  return slices;
}

const predicatesOf = (slices: Slice[]) => slices.map(({ predicate }) => predicate);

const rowsBeside = (slices: Slice[], { data }: Tensor) =>
  slices.reduce((rows, { size }) => rows - size, data.size);
