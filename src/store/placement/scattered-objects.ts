/** Keeps a placement by component true through commits, which may link any components. */
import { IdList, newBuffer } from '../../runtime/memory/buffers.js';
import { setBit, shardOf, shardOfObject, type Placement } from './placement.js';

/** The objects that these rows, subjects and objects first, take out of their one shard. */
export function scatteredIn(parts: Uint32Array[][], placement: Placement): Uint32Array {
  const newlyScattered = new IdList();
  for (const [subjects, objects] of placement.components ? parts : []) {
    for (let row = 0; row < subjects.length; row++) {
      const shard = shardOfObject(objects[row], placement);
      if (shard < placement.shards && shard !== shardOf(subjects[row], placement))
        newlyScattered.push(objects[row]);
    }
  }
  return newlyScattered.view().slice();
}

/** The placement after a commit that scattered these objects, and added so many quads. */
export function withScattered(
  placement: Placement,
  newlyScattered: Uint32Array[],
  added: number,
): Placement {
  const { shards, components } = placement;
  if (!components) return { shards };
  let { scattered } = components;
  if (newlyScattered.some((ids) => ids.length > 0)) {
    scattered = new Uint8Array(newBuffer(scattered.length, true));
    scattered.set(components.scattered);
    for (const ids of newlyScattered) for (const id of ids) setBit(scattered, id);
  }
  return {
    shards,
    components: { ...components, scattered, addedSince: components.addedSince + added },
  };
}
