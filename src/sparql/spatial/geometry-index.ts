/** A packed R-tree of the boxes of the geometries among a slice's objects. */
import type Flatbush from 'flatbush';
import { flatbush } from '../../rdf/geometry/libraries.js';
import { shapeOf } from '../../rdf/geometry/literals.js';
import { PointReader } from '../../rdf/geometry/point-bytes.js';
import { Kind } from '../../rdf/kind.js';
import { sortDistinct } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, newIds } from '../../runtime/memory/buffers.js';
import { requestMemory } from '../../runtime/memory/meter.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermText } from '../../store/dictionary/term-text.js';
import { DerivedIndex } from '../../store/indexes/derived-index.js';
import type { Slice } from '../../store/quads/slice.js';

/** A box and its number in the tree, with its share of the inner nodes. */
const TREE_BYTES = 39;

export interface Geometries {
  /** Ascending. The tree's item `i` is the box of `ids[i]`. */
  ids: Uint32Array;
  /** Whether each is a point, of which the box says all. */
  arePoints: Uint8Array;
  /** Those without a box. Ascending. */
  empty: Uint32Array;
  tree: Flatbush | undefined;
}

export const geometryIndex = new DerivedIndex({
  name: 'geometry',
  estimate: ({ distinctObjects: rows }: Slice) => ({ rows, bytes: (TREE_BYTES + 5) * rows }),
  build(slice, dictionary: Dictionary) {
    const candidates = otherLiteralsOf(slice, dictionary);
    requestMemory((TREE_BYTES + 1) * candidates.length, false);
    const tree = new (flatbush())(Math.max(1, candidates.length));
    const [arePoints, empty] = [new Uint8Array(candidates.length), new IdList()];
    const [text, point] = [new TermText(dictionary), new PointReader()];
    let count = 0;
    for (let i = 0; i < candidates.length; i++) {
      if (i % 1024 === 0) checkBudget();
      const id = candidates[i];
      if (point.read(text.seek(id))) arePoints[tree.add(point.longitude, point.latitude)] = 1;
      else {
        const shape = shapeOf(dictionary.term(id));
        if (shape && !shape.box) empty.push(id);
        if (!shape?.box) continue;
        arePoints[tree.add(...shape.box)] = Number(shape.isPoint);
      }
      candidates[count++] = id;
    }
    if (count > 0) {
      tree.trim();
      tree.finish();
    }
    return {
      ids: candidates.slice(0, count),
      arePoints: arePoints.slice(0, count),
      empty: empty.view().slice(),
      tree: new Uint8Array(tree.data),
    };
  },
  open: ({ tree, ...rest }): Geometries => ({
    ...rest,
    tree: rest.ids.length > 0 ? flatbush().from(tree.buffer, tree.byteOffset) : undefined,
  }),
});

/** The distinct objects of a datatype that the dictionary does not interpret, ascending. */
function otherLiteralsOf({ byObject, size }: Slice, dictionary: Dictionary): Uint32Array {
  const ids = newIds(size);
  let count = 0;
  for (const { objects } of byObject) {
    checkBudget();
    for (let row = 0; row < objects.length; row++) {
      const id = objects[row];
      if ((row === 0 || id !== objects[row - 1]) && dictionary.kind(id) === Kind.OtherLiteral)
        ids[count++] = id;
    }
  }
  return ids.subarray(0, count > 0 ? sortDistinct(ids, 0, count) : 0);
}
