/**
 * How a delta changes a predicate's text index. Indexing all of its literals after each write would cost far more than
 * that write. So the layer of an earlier delta is kept, and a second has what came since, until that is too many.
 */
import { bisect } from '../../runtime/arrays/search.js';
import type { SliceDelta } from '../delta/slice-delta.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { Slice } from '../quads/slice.js';
import { layerOf, literalsOf, stringsAmong, without, type TextLayer } from './text-layer.js';

const known = new WeakMap<SliceDelta, TextLayer[]>();
/** By a delta's `reuseKey`, the layer that later ones build on. */
const kept = new WeakMap<object, TextLayer>();

export function deltaLayers(
  delta: SliceDelta,
  stored: Slice | undefined,
  below: TextLayer[],
  dictionary: Dictionary,
): TextLayer[] {
  let layers = known.get(delta);
  if (layers) return layers;
  const { added, gone } = changesOf(delta, stored, dictionary);
  const earlier = delta.reuseKey && kept.get(delta.reuseKey);
  if (earlier) {
    const had = literalsOf(earlier);
    const since = stringsAmong([without(added, had), without(earlier.gone, gone)], dictionary);
    const lost = stringsAmong([without(had, added), without(gone, earlier.gone)], dictionary);
    // At the square root, the two layers cost the same over time.
    if (since.length ** 2 <= 2 * had.length)
      layers = [earlier, layerOf(since, lost, [...below, earlier], dictionary)];
  }
  if (!layers) {
    layers = [layerOf(added, gone, below, dictionary)];
    kept.set((delta.reuseKey = {}), layers[0]);
  }
  known.set(delta, layers);
  return layers;
}

/** The literals that the stored slice lacks, and those of its own that have no quad left. */
function changesOf(delta: SliceDelta, stored: Slice | undefined, dictionary: Dictionary) {
  const current = stringsAmong([delta.current[1]], dictionary);
  const masked = delta.masked[1].slice().sort();
  const gone = without(stringsAmong([masked], dictionary), current).filter(
    (id) => countOf(id, masked) === rowsWith(id, stored),
  );
  return { added: current.filter((id) => rowsWith(id, stored) === 0), gone };
}

const countOf = (id: number, sorted: Uint32Array) =>
  bisect(sorted, id + 1, 0, sorted.length) - bisect(sorted, id, 0, sorted.length);

const rowsWith = (object: number, slice: Slice | undefined) =>
  slice?.byObject.reduce((rows, { objects }) => rows + countOf(object, objects), 0) ?? 0;
