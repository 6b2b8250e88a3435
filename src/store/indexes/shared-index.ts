/** A derived index in the form in which threads share it. */
import { newBuffer } from '../../runtime/memory/buffers.js';
import { newStamp, type Reads } from '../quads/stamps.js';
import type { IndexName } from './index-table.js';

export interface SharedIndex {
  id: number;
  name: IndexName;
  /** Its name and what it is of. Indexes with one key differ only in what they have read. */
  key: string;
  /** For an index of one slice. */
  predicate: number | undefined;
  reads: Reads;
  data: unknown;
  bytes: number;
  /** Its one element is when any thread last used it. */
  usedAt: Float64Array;
}

type Column = ArrayBufferView & { length: number };

/** Copies its private arrays into one shared buffer, since a message is slower for each buffer in it. */
export function shareIndex(
  parts: Pick<SharedIndex, 'name' | 'key' | 'predicate' | 'reads' | 'data'>,
): SharedIndex {
  const whole = { ...parts, usedAt: Float64Array.of(Date.now()) };
  let [bytes, copied] = [0, 0];
  mapColumns(whole, (column) => {
    bytes += column.byteLength;
    if (!isShared(column)) copied += aligned(column);
    return column;
  });
  const buffer = newBuffer(copied, true);
  let used = 0;
  const shared = mapColumns(whole, (column) => {
    if (isShared(column)) return column;
    const { byteOffset, byteLength, length } = column;
    new Uint8Array(buffer).set(new Uint8Array(column.buffer, byteOffset, byteLength), used);
    const Type = (Buffer.isBuffer(column) ? Uint8Array : column.constructor) as typeof Uint8Array;
    const copy = new Type(buffer, used, length);
    used += aligned(column);
    return copy;
  });
  return { ...shared, id: newStamp(), bytes };
}

const isShared = (column: Column) => column.buffer instanceof SharedArrayBuffer;
const aligned = (column: Column) => 8 * Math.ceil(column.byteLength / 8);

/** Refuses what a message would not carry whole, or the budget would not see. */
function mapColumns<Data>(data: Data, map: (column: Column) => Column): Data {
  if (typeof data !== 'object' || data === null) return data;
  if (ArrayBuffer.isView(data)) return map(data as unknown as Column) as Data;
  if (Array.isArray(data)) return data.map((item: unknown) => mapColumns(item, map)) as Data;
  if (Object.getPrototypeOf(data) !== Object.prototype)
    throw new TypeError(`An index is plain data, and cannot hold a ${data.constructor.name}.`);
  const entries = Object.entries(data as Record<string, unknown>).map(([key, value]) => [
    key,
    mapColumns(value, map),
  ]);
  return Object.fromEntries(entries) as Data;
}
