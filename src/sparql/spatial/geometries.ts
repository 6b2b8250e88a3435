/**
 * The geometries among some terms, in two packed R-trees. One has the boxes of lines and
 * polygons. The other has those of blocks of points, which lie side by side in the order of a Z curve.
 */
import type Flatbush from 'flatbush';
import { flatbush } from '../../rdf/geometry/libraries.js';
import { shapeOf } from '../../rdf/geometry/literals.js';
import { PointReader } from '../../rdf/geometry/point-bytes.js';
import { orderByKey } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, newBuffer, newIds } from '../../runtime/memory/buffers.js';
import { requestMemory } from '../../runtime/memory/meter.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermText } from '../../store/dictionary/term-text.js';

export const BLOCK_POINTS = 32;
/** A box and its number in a tree, with its share of the inner nodes. */
export const BOX_BYTES = 39;

export interface Geometries {
  /** Ascending: all the terms that were looked at. */
  seen: Uint32Array;
  points: Uint32Array;
  /** The longitude and the latitude of each point. */
  positions: Float64Array;
  /** Its item `i` is the block of the points from `i * BLOCK_POINTS` on. */
  blockTree: Flatbush | undefined;
  /** All other geometries that have a box. */
  shapes: Uint32Array;
  shapeTree: Flatbush | undefined;
  empty: Uint32Array;
}

const newDoubles = (length: number) => new Float64Array(newBuffer(8 * length, false));

export function buildGeometries(seen: Uint32Array, dictionary: Dictionary) {
  const ids = newIds(seen.length);
  const unsorted = newDoubles(2 * ids.length);
  const [shapes, empty, boxes] = [new IdList(), new IdList(), [] as number[]];
  const [text, point] = [new TermText(dictionary), new PointReader()];
  let count = 0;
  for (let i = 0; i < ids.length; i++) {
    if (i % 1024 === 0) checkBudget();
    const id = seen[i];
    if (point.read(text.seek(id))) {
      unsorted[2 * count] = point.longitude;
      unsorted[2 * count + 1] = point.latitude;
      ids[count++] = id;
      continue;
    }
    const shape = shapeOf(dictionary.term(id));
    if (shape?.isPoint) {
      unsorted.set(shape.box!.slice(0, 2), 2 * count);
      ids[count++] = id;
    } else if (shape?.box) {
      shapes.push(id);
      boxes.push(...shape.box);
    } else if (shape) empty.push(id);
  }
  const { points, positions } = inZOrder(ids, unsorted.subarray(0, 2 * count));
  return {
    seen: seen.slice(),
    points,
    positions,
    blockTree: treeOf(boxesOf(positions, BLOCK_POINTS)),
    shapes: shapes.view().slice(),
    shapeTree: treeOf(boxes),
    empty: empty.view().slice(),
  };
}

export const openGeometries = (data: ReturnType<typeof buildGeometries>): Geometries => ({
  ...data,
  blockTree: openTree(data.blockTree),
  shapeTree: openTree(data.shapeTree),
});

function inZOrder(ids: Uint32Array, unsorted: Float64Array) {
  const count = unsorted.length / 2;
  const [west, south, east, north] = boxesOf(unsorted, count);
  const scale = 0x7fff / Math.max(east - west, north - south);
  const keys = newIds(count);
  for (let i = 0; i < count; i++) {
    const x = spread((unsorted[2 * i] - west) * scale);
    keys[i] = x | (spread((unsorted[2 * i + 1] - south) * scale) << 1);
  }
  const order = count > 0 ? orderByKey(keys) : keys;
  const [points, positions] = [newIds(count), newDoubles(2 * count)];
  for (let i = 0; i < count; i++) {
    points[i] = ids[order[i]];
    positions[2 * i] = unsorted[2 * order[i]];
    positions[2 * i + 1] = unsorted[2 * order[i] + 1];
  }
  return { points, positions };
}

/** Puts a 0 before each of the low 16 bits. */
function spread(bits: number): number {
  bits = ((bits & 0xff00) << 8) | (bits & 0xff);
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** The four sides of the box of every `size` positions. */
function boxesOf(positions: Float64Array, size: number): number[] {
  const boxes: number[] = [];
  for (let at = 0; at < positions.length;) {
    let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const end = Math.min(at + 2 * size, positions.length); at < end; at += 2) {
      west = Math.min(west, positions[at]);
      east = Math.max(east, positions[at]);
      south = Math.min(south, positions[at + 1]);
      north = Math.max(north, positions[at + 1]);
    }
    boxes.push(west, south, east, north);
  }
  return boxes;
}

function treeOf(boxes: number[]): Uint8Array {
  if (boxes.length === 0) return new Uint8Array(0);
  requestMemory((BOX_BYTES * boxes.length) / 4, false);
  const tree = new (flatbush())(boxes.length / 4);
  for (let at = 0; at < boxes.length; at += 4)
    tree.add(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
  tree.finish();
  return new Uint8Array(tree.data);
}

const openTree = ({ length, buffer, byteOffset }: Uint8Array) =>
  length > 0 ? flatbush().from(buffer, byteOffset) : undefined;
