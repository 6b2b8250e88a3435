import { newIds, rowsPassing } from '../../runtime/memory/buffers.js';

/** In place of a shard, for a component whose subjects go by hash. */
export const HASHED = 0xffffffff;

/** A component is small if a shard holds this many of its size. */
const SMALL_PER_SHARD = 64;

/**
 * The shard of each component, given its number of quads. One that is larger than an average shard is
 * split by hash. Large ones go, largest first, to the emptiest shard. Small ones then fill the shards
 * up in the order of their ids, which keeps the ids in a shard close together.
 */
export function packComponents(quads: Uint32Array, shards: number): Uint32Array {
  const share = quads.reduce((sum, size) => sum + size, 0) / shards;
  const isLarge = (component: number) => quads[component] > share / SMALL_PER_SHARD;
  const packed = newIds(quads.length).fill(HASHED);
  let loads = new Array<number>(shards).fill(0);
  const put = (component: number, shard: number) => {
    packed[component] = shard;
    loads[shard] += quads[component];
  };

  for (const large of rowsPassing(quads.length, isLarge).sort((a, b) => quads[b] - quads[a])) {
    if (quads[large] > share) loads = loads.map((load) => load + quads[large] / shards);
    else put(large, loads.indexOf(Math.min(...loads)));
  }
  for (let component = 0, shard = 0; component < quads.length; component++) {
    if (quads[component] === 0 || isLarge(component)) continue;
    while (shard < shards - 1 && loads[shard] + quads[component] / 2 > share) shard++;
    put(component, shard);
  }
  return packed;
}
