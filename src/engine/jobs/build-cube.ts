import type { Definition } from '../../olap/definition/schema.js';
import type { Warning } from '../../rdf/warnings.js';
import type { SnapshotData } from '../../store/snapshot.js';
import { Commit } from '../write/commit.js';
import type { Engine } from '../engine.js';
import { FragmentQueue } from '../write/fragment-queue.js';
import { WORTH_COLLECTING } from '../pool/reclaimer.js';

/** The fewest cells that are handed to another thread. Fewer cost more to send than that saves. */
const FEWEST_CELLS_A_PART = 10_000;

/**
 * Builds a cube as part of a load, and so under none of a job's limits. Its tables already have the
 * definition's keys and links. Without a `definition` it takes the stored one, if there is any.
 * `source` has no delta.
 */
export async function buildCube(
  { pool }: Pick<Engine, 'pool'>,
  source: SnapshotData,
  definition: Definition | undefined,
  signal?: AbortSignal,
): Promise<{ snapshot: SnapshotData; warnings: Warning[] }> {
  const options = { snapshot: source, signal };
  const warnings: Warning[] = [];
  const building = await pool.run('prepareBuilding', definition, options);
  if (!building) return { snapshot: source, warnings };

  const commit = new Commit(pool, source, signal);
  const fragments = new FragmentQueue(pool.size, (fragment) => commit.stage(fragment));
  const parts = Math.min(pool.size, Math.ceil((building.plan.cellCount + 1) / FEWEST_CELLS_A_PART));
  for (let part = 0; part < parts; part++) {
    await fragments.add(pool.run('writeCube', { building, part, parts }, options), (written) => {
      warnings.push(...written.warnings);
      return written.fragment;
    });
  }
  await fragments.drain();
  if (source.tensor.size > WORTH_COLLECTING) await pool.reclaimer.now();
  return { snapshot: (await commit.finish()).snapshot, warnings };
}
