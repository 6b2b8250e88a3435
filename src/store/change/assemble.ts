/** The last phase of a commit: a new tensor that points at the rebuilt slices and shares all others. */
import { gather, newIds, sharedCopy } from '../../runtime/memory/buffers.js';
import type { Placement } from '../placement/placement.js';
import { orderByKey } from '../../runtime/arrays/sort.js';
import type { TensorData } from '../quads/tensor.js';
import { newStamps } from '../quads/stamps.js';
import { GraphTally } from './graph-tally.js';
import { EMPTIED } from './rebuild/pack.js';
import type { RebuiltSlices } from './rebuild/rebuilt-slices.js';
import { rootsAfter } from './roots.js';
import { withScattered } from '../placement/scattered-objects.js';
import { checkLimit } from '../limits.js';

export function assembleTensor(
  before: TensorData,
  rebuilt: RebuiltSlices[],
  anew?: Placement,
): TensorData {
  const size = rebuilt.reduce((sum, { added, removed }) => sum + added - removed, before.size);
  checkLimit('quadsInDataset', size, before.size);
  const added = rebuilt.reduce((sum, portion) => sum + portion.added, 0);
  const newlyScattered = rebuilt.map((portion) => portion.newlyScattered);
  const placement = anew ?? withScattered(before, newlyScattered, added);
  const tensor: TensorData = {
    ...placement,
    size,
    ...placeSlices(before, rebuilt),
    ...countGraphs(before, rebuilt),
  };
  tensor.roots = rootsAfter(
    before,
    tensor,
    rebuilt.map(({ predicates }) => predicates),
  );
  const roomy = rebuilt.flatMap((portion) => portion.roomy ?? []);
  if (roomy.length > 0) tensor.roomy = roomy;
  else delete tensor.roomy;
  return tensor;
}

/** A merge of the stored predicates with the rebuilt ones, which replace them. */
function placeSlices(before: TensorData, rebuilt: RebuiltSlices[]) {
  const all = [...before.buffers, ...rebuilt.map((portion) => portion.buffer)];
  const count = rebuilt.reduce(
    (sum, portion) => sum + portion.predicates.length,
    before.predicates.length,
  );
  // Each slice has a place, and a key of its number and, in the high word, its predicate.
  const [keys, places] = [newIds(2 * count), newIds(2 * count)];
  places.set(before.places);
  let first = listKeys(before.predicates, 0, keys);
  rebuilt.forEach(({ predicates, offsets }, i) => {
    listPlaces(before.buffers.length + i, offsets, places.subarray(2 * first));
    first = listKeys(predicates, first, keys);
  });
  new BigUint64Array(keys.buffer).sort();

  const numbers = new Int32Array(all.length).fill(-1);
  const buffers: Uint32Array[] = [];
  const [predicates, kept] = [newIds(count), newIds(2 * count)];
  const stamps = newStamps(count);
  let size = 0;
  for (let at = 0; at < keys.length; at += 2) {
    const place = 2 * keys[at];
    const isReplaced = at + 2 < keys.length && keys[at + 3] === keys[at + 1];
    if (isReplaced || places[place + 1] === EMPTIED) continue;
    if (numbers[places[place]] < 0) numbers[places[place]] = buffers.push(all[places[place]]) - 1;
    kept[2 * size] = numbers[places[place]];
    kept[2 * size + 1] = places[place + 1];
    if (before.stamps && keys[at] < before.predicates.length)
      stamps[size] = before.stamps[keys[at]];
    predicates[size++] = keys[at + 1];
  }
  return {
    predicates: sharedCopy(predicates.subarray(0, size)),
    places: sharedCopy(kept.subarray(0, 2 * size)),
    buffers,
    stamps: stamps.subarray(0, size + 1),
  };
}

/** Gives the number after the last. */
function listKeys(predicates: Uint32Array, first: number, keys: Uint32Array): number {
  for (let i = 0; i < predicates.length; i++) {
    keys[2 * first] = first;
    keys[2 * first++ + 1] = predicates[i];
  }
  return first;
}

function listPlaces(buffer: number, offsets: Uint32Array, places: Uint32Array): void {
  for (let i = 0; i < offsets.length; i++) {
    places[2 * i] = buffer;
    places[2 * i + 1] = offsets[i];
  }
}

function countGraphs(before: TensorData, rebuilt: RebuiltSlices[]) {
  const tally = new GraphTally();
  tally.addAll(before.graphs, before.graphSizes);
  for (const { graphs, growth } of rebuilt) tally.addAll(graphs, growth);
  const { graphs, growth } = tally.totals();
  const order = orderByKey(graphs).filter((i) => growth[i] > 0);
  return {
    graphs: sharedCopy(gather(graphs, order)),
    graphSizes: sharedCopy(order.map((i) => growth[i])),
  };
}
