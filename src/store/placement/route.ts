/** Sends probes to the shards that can have their matches. */
import { gather, IdList, mapIds } from '../../runtime/memory/buffers.js';
import type { Probes } from '../match/matches.js';
import { shardOfObject, toShards, type Placement } from './placement.js';
import { groupRows } from '../../runtime/arrays/sort.js';

type Routed = [shard: number, rows: Uint32Array][];

/**
 * A probe with a subject goes to that subject's shard, and one with an object to that object's, if
 * it has only one. Any other goes to every shard. Rows ascend, and stay so.
 */
export function route(
  rows: Uint32Array,
  { subjects, objects }: Probes,
  placement: Placement,
): Routed {
  const { shards, components } = placement;
  if (rows.length === 0) return [];
  if (shards === 1) return [[0, rows]];
  let homes: Uint32Array;
  if (subjects) homes = toShards(gather(subjects, rows), placement);
  else if (objects && components)
    homes = mapIds(rows, (row) => shardOfObject(objects[row], placement));
  else return toAll(rows, shards);
  if (homes.every((home) => home === homes[0]))
    return homes[0] === shards ? toAll(rows, shards) : [[homes[0], rows]];

  const { starts, rows: order } = groupRows(homes, shards + 1);
  const everywhere = order.subarray(starts[shards], starts[shards + 1]);
  const routed: Routed = [];
  for (let shard = 0; shard < shards; shard++) {
    const own = merged(order.subarray(starts[shard], starts[shard + 1]), everywhere);
    if (own.length > 0) routed.push([shard, gather(rows, own)]);
  }
  return routed;
}

const toAll = (rows: Uint32Array, shards: number): Routed =>
  Array.from({ length: shards }, (_, shard) => [shard, rows]);

function merged(a: Uint32Array, b: Uint32Array): Uint32Array {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const both = new IdList();
  both.reserve(a.length + b.length);
  for (let i = 0, j = 0; i < a.length || j < b.length;)
    both.push(j === b.length || (i < a.length && a[i] < b[j]) ? a[i++] : b[j++]);
  return both.view();
}
