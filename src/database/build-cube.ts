import type { Definition } from '../olap/definition/schema.js';
import type { Step } from '../olap/job.js';
import type { Warning } from '../rdf/warnings.js';
import type { SnapshotData } from '../store/snapshot.js';
import type { Engine } from './engine.js';
import { runPhase } from './run-job.js';

/** From this many quads on, what one phase of a load leaves behind is collected before the next. */
export const WORTH_COLLECTING = 1 << 21;

/**
 * Builds a cube as part of a load, whose tables already have the definition's keys and links.
 * Without a `definition` it takes the stored one, if there is any. `source` has no journal.
 */
export async function buildCube(
  { pool }: Pick<Engine, 'pool'>,
  source: SnapshotData,
  definition: Definition | undefined,
  signal: AbortSignal = new AbortController().signal,
): Promise<{ snapshot: SnapshotData; warnings: Warning[] }> {
  const step: Step = { operator: 'build-cube', number: 0, definition };
  // All workers are asked, so that they load the operators' code side by side and not in turn.
  const [phase] = await Promise.all(
    Array.from({ length: pool.size }, () =>
      pool.run('planBuilding', step, { snapshot: source, signal }),
    ),
  );
  const warnings: Warning[] = [];
  if (!phase) return { snapshot: source, warnings };
  const beforeRebuilding = async () => {
    if (source.tensor.size > WORTH_COLLECTING) await pool.reclaimNow();
  };
  const { snapshot } = await runPhase(
    phase,
    source,
    { pool, signal, onProgress() {}, beforeRebuilding },
    warnings,
  );
  return { snapshot, warnings };
}
