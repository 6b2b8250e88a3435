/** A request reads one state of a live result, so that its answer, its counts and its ETag agree. */
import type { BackendDataset } from '../../database/backend.js';
import { LiveFailure } from '../../engine/live/live-failure.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Exchange } from '../exchange.js';

/** The dataset with every write to its source so far. It is recomputed if need be. */
export async function currentDataset(
  exchange: Exchange,
  dataset: BackendDataset,
): Promise<BackendDataset> {
  const { service, parameters, signal } = exchange;
  if (!dataset.pinned) return dataset;
  if (!dataset.isStale) return dataset.pinned();
  const { timeout, jobTimeout } = service.settings;
  const waiting = { signal, timeout: parameters.timeout(timeout), jobTimeout };
  const work = {
    kind: 'query',
    dataset: dataset.name,
    text: 'the recomputation of a live result',
  } as const;
  // The cause may lie in any dataset that this one is made of.
  const maySeeCause = dataset.sources?.every((name) => exchange.client.rights.has('read', name));
  try {
    await service.queries.run(exchange, work, async () => {
      dataset = await dataset.pinned!(waiting);
    });
    return dataset;
  } catch (error) {
    const isTold = error instanceof LiveFailure && maySeeCause;
    throw isTold ? new QuadcubeError(error.code, error.message) : error;
  }
}
