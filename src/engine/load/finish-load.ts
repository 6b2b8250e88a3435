/** What every load that builds slices ends with. */
import type { Term } from '../../rdf/term.js';
import type { PlacementChoice } from '../../store/placement/place.js';
import { kindOf } from '../../store/placement/placement.js';
import { Snapshot, type SnapshotData } from '../../store/snapshot.js';
import type { TensorData } from '../../store/quads/tensor.js';
import { resolveDerived } from '../write/derived-snapshot.js';
import type { Engine } from '../engine.js';
import { shardsFor, type Settings } from '../settings.js';
import { checkLimit } from '../../store/limits.js';

/**
 * The placement for the tensor with this many more quads. A dataset keeps its kind, unless the
 * setting names the other.
 */
export function placementFor(
  settings: Settings,
  tensor: TensorData,
  quads = 0,
  kind = settings.placement ?? kindOf(tensor),
): PlacementChoice {
  return { shards: Math.max(tensor.shards, shardsFor(settings, kind, tensor.size + quads)), kind };
}

/** `graph` exists from now on, even without a quad. What replacing the slices of `base` has left over goes. */
export async function finishLoad(
  { pool }: Pick<Engine, 'pool'>,
  base: SnapshotData,
  built: SnapshotData,
  graph: Term | undefined,
  signal: AbortSignal | undefined,
): Promise<SnapshotData> {
  const view = new Snapshot({ ...built, emptyGraphs: [] });
  const names = new Set([...built.emptyGraphs, ...(graph ? [graph] : [])]);
  const snapshot = { ...built, emptyGraphs: [...names].filter((name) => !view.hasGraph(name)) };
  checkLimit('emptyGraphs', snapshot.emptyGraphs.length, built.emptyGraphs.length);
  if (base.tensor.size === 0) return snapshot;
  return resolveDerived(await pool.run('fold', undefined, { snapshot, signal }), snapshot);
}
