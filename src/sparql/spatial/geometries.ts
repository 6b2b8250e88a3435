/**
 * The geometries among some terms, in two packed R-trees. One has the boxes of lines and
 * polygons. The other has those of blocks of points, which lie side by side in the order of a Z curve.
 */
import type Flatbush from 'flatbush';
import { flatbush } from '../../rdf/geometry/libraries.js';
import { shapeOf, type ShapeCache } from '../../rdf/geometry/literals.js';
import { PointReader } from '../../rdf/geometry/point-bytes.js';
import { orderByKey } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, newBuffer, newIds } from '../../runtime/memory/buffers.js';
import { requestMemory } from '../../runtime/memory/meter.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermText } from '../../store/dictionary/term-text.js';
import { SHORTEST_KEPT } from './geo-functions.js';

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

/** The terms or points that one call goes over. V8 compiles a loop sooner and better that ends and is called again. */
const CHUNK = 1024;

const newDoubles = (length: number) => new Float64Array(newBuffer(8 * length, false));

/** How a query reads geometries. It will mostly go on to test those that building the index has read. */
export interface GeometrySource {
  dictionary: Dictionary;
  cache: ShapeCache<number>;
}

export function buildGeometries(seen: Uint32Array, { dictionary, cache }: GeometrySource) {
  const ids = newIds(seen.length);
  const unsorted = newDoubles(2 * ids.length);
  const [shapes, empty, boxes] = [new IdList(), new IdList(), [] as number[]];
  const others = new IdList();
  let count = 0;
  const [text, point] = [new TermText(dictionary), new PointReader()];
  for (let from = 0; from < seen.length; from += CHUNK) {
    checkBudget();
    count = readPoints(
      seen.subarray(from, from + CHUNK),
      text,
      point,
      ids,
      unsorted,
      count,
      others,
    );
  }
  for (const id of others.view()) {
    checkBudget();
    const term = dictionary.term(id);
    const shape = term.length < SHORTEST_KEPT ? shapeOf(term) : cache.get(id);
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

/** Appends the plain points among `terms` to `ids` and `positions`, which have `count`, and gives the new count. */
function readPoints(
  terms: Uint32Array,
  text: TermText,
  point: PointReader,
  ids: Uint32Array,
  positions: Float64Array,
  count: number,
  others: IdList,
): number {
  for (let i = 0; i < terms.length; i++) {
    if (point.read(text.seek(terms[i]))) {
      positions[2 * count] = point.longitude;
      positions[2 * count + 1] = point.latitude;
      ids[count++] = terms[i];
    } else others.push(terms[i]);
  }
  return count;
}

function inZOrder(ids: Uint32Array, unsorted: Float64Array) {
  const count = unsorted.length / 2;
  // The corners of boxes are positions too, and have the same box.
  const corners = Float64Array.from(boxesOf(unsorted, CHUNK));
  const [west, south, east, north] = boxesOf(corners, corners.length);
  const scale = 0x7fff / Math.max(east - west, north - south);
  const keys = newIds(count);
  inChunks(count, (from, to) => {
    for (let i = from; i < to; i++) {
      const x = spread((unsorted[2 * i] - west) * scale);
      keys[i] = x | (spread((unsorted[2 * i + 1] - south) * scale) << 1);
    }
  });
  const order = count > 0 ? orderByKey(keys) : keys;
  const [points, positions] = [newIds(count), newDoubles(2 * count)];
  inChunks(count, (from, to) => {
    for (let i = from; i < to; i++) {
      const row = order[i];
      points[i] = ids[row];
      positions[2 * i] = unsorted[2 * row];
      positions[2 * i + 1] = unsorted[2 * row + 1];
    }
  });
  return { points, positions };
}

function inChunks(count: number, work: (from: number, to: number) => void): void {
  for (let from = 0; from < count; from += CHUNK) work(from, Math.min(from + CHUNK, count));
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
  for (let at = 0; at < positions.length; at += 2 * size)
    pushBox(positions, at, Math.min(at + 2 * size, positions.length), boxes);
  return boxes;
}

function pushBox(positions: Float64Array, start: number, end: number, boxes: number[]): void {
  let west = positions[start];
  let south = positions[start + 1];
  let east = west;
  let north = south;
  for (let at = start + 2; at < end; at += 2) {
    const x = positions[at];
    const y = positions[at + 1];
    if (x < west) west = x;
    if (x > east) east = x;
    if (y < south) south = y;
    if (y > north) north = y;
  }
  boxes.push(west, south, east, north);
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
