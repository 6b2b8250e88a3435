/** A layer of the dictionary as the arrays of a `.terms` file. */
import { upgradeFormat1 } from '../dictionary/format-1.js';
import type { TermTableData } from '../dictionary/term-table.js';
import { bytesOf, wordsOf, type Extent } from './files/array-file.js';

/** Without the room for more terms: a layer of a snapshot is never added to. */
export function arraysOfLayer(layer: TermTableData): Extent[] {
  const { count, arenas, used, spans, arenaOf, kinds, slots } = layer;
  return [
    slots,
    spans.subarray(0, 2 * count),
    arenaOf.subarray(0, count),
    kinds.subarray(0, count),
    ...arenas.map((arena, i) => (i === arenas.length - 1 ? arena.subarray(0, used) : arena)),
  ];
}

/** `arrays` are those of a file of this `format`. They become the layer's, and may be changed. */
export function layerOfArrays(firstId: number, arrays: Extent[], format: number): TermTableData {
  const [slots, spans] = arrays.slice(0, 2).map(wordsOf);
  const [arenaOf, kinds, ...arenas] = arrays.slice(2).map(bytesOf);
  const used = arenas[arenas.length - 1].length;
  const layer = { firstId, count: kinds.length, arenas, used, spans, arenaOf, kinds, slots };
  if (format === 1) upgradeFormat1(layer);
  return layer;
}
