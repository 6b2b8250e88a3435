/**
 * The spatial index of a predicate, in layers that have no id in common. A geometry that no quad has any
 * more may stay in them, since the store gives the quads.
 *
 * | layer              | has                                 | is built                                   |
 * | ------------------ | ----------------------------------- | ------------------------------------------ |
 * | `geometry`         | what the slice shares with its root | once for each root, which outlives commits |
 * | `geometry-changes` | the stored slice's others           | after a fold or a large write              |
 * | the delta's        | the delta's others                  | after a small write, by each thread        |
 */
import { Kind } from '../../rdf/kind.js';
import { bisect, gallop } from '../../runtime/arrays/search.js';
import { sortDistinct } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { DerivedIndex } from '../../store/indexes/derived-index.js';
import {
  changesSource,
  rootedSource,
  type OfSlice,
  type RootedSource,
} from '../../store/indexes/rooted.js';
import type { Slice } from '../../store/quads/slice.js';
import type { Tensor } from '../../store/quads/tensor.js';
import {
  BOX_BYTES,
  buildGeometries,
  openGeometries,
  type Geometries,
  type GeometrySource,
} from './geometries.js';

export const geometryIndex = new DerivedIndex({
  name: 'geometry',
  estimate: ({ slice: { distinctObjects: rows } }: RootedSource) => ({
    rows,
    bytes: (BOX_BYTES + 8) * rows,
  }),
  build({ slice, stamp, endId }, terms: GeometrySource) {
    const all = otherLiteralsOf(slice, terms.dictionary, []);
    const ids = all.subarray(0, bisect(all, endId, 0, all.length));
    return { layer: buildGeometries(ids, terms), stamp, isWhole: ids.length === all.length };
  },
  open: (index) => ({ ...index, layer: openGeometries(index.layer) }),
});

const geometryChanges = new DerivedIndex({
  name: 'geometry-changes',
  estimate: ({ slice }: OfSlice) => ({ rows: slice.distinctObjects, bytes: 0 }),
  build: ({ slice }, { terms, base }: { terms: GeometrySource; base: Geometries }) =>
    buildGeometries(otherLiteralsOf(slice, terms.dictionary, [base]), terms),
  open: openGeometries,
});

const sources = new WeakMap<Slice, RootedSource>();
/** By the slice of a delta. Layers below it may have been built anew with other ids, so `below` tells which they were. */
const deltaLayers = new WeakMap<Slice, { layer: Geometries; below: WeakSet<Geometries> }>();

export function geometryLayersOf(
  predicate: number,
  tensor: Tensor,
  terms: GeometrySource,
): Geometries[] {
  const stored = tensor.slice(predicate);
  const layers = stored ? storedLayers(stored, tensor, terms) : [];
  const changed = tensor.delta.sliceDeltas.get(predicate)?.slice;
  if (!changed) return layers;
  let known = deltaLayers.get(changed);
  if (!known || layers.some((layer) => !known!.below.has(layer))) {
    const built = buildGeometries(otherLiteralsOf(changed, terms.dictionary, layers), terms);
    deltaLayers.set(
      changed,
      (known = { layer: openGeometries(built), below: new WeakSet(layers) }),
    );
  }
  return [...layers, known.layer];
}

function storedLayers(slice: Slice, tensor: Tensor, terms: GeometrySource): Geometries[] {
  let source = sources.get(slice);
  if (!source) sources.set(slice, (source = rootedSource(slice, tensor, !!slice.origin)));
  const { layer: base, stamp, isWhole } = geometryIndex.of(source, terms);
  if (isWhole && stamp === source.stamp) return [base];
  return [base, geometryChanges.of(changesSource(source, stamp), { terms, base })];
}

/** The distinct objects, ascending, of a datatype that the dictionary does not interpret, and in no layer `below`. */
function otherLiteralsOf(slice: Slice, dictionary: Dictionary, below: Geometries[]): Uint32Array {
  const ids = newIds(slice.size);
  let count = 0;
  for (const { objects } of slice.byObject) {
    checkBudget();
    for (let row = 0; row < objects.length; row++) {
      const id = objects[row];
      if ((row === 0 || id !== objects[row - 1]) && dictionary.kind(id) === Kind.OtherLiteral)
        ids[count++] = id;
    }
  }
  if (count > 0) count = sortDistinct(ids, 0, count);
  for (const { seen } of below) {
    let kept = 0;
    for (let i = 0, at = 0; i < count; i++) {
      at = gallop(seen, ids[i], at, seen.length);
      if (at === seen.length || seen[at] !== ids[i]) ids[kept++] = ids[i];
    }
    count = kept;
  }
  return ids.subarray(0, count);
}
