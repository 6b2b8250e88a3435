/** What Spark offers is found by asking for it, so no list can fall out of step with the code. */
import { QuadcubeError } from '../../runtime/errors.js';
import { allFeatures, type Capability, type Feature } from '../../engine/features.js';
import type { OperatorName } from '../../olap/job.js';
import { phasesOf } from '../olap/operators.js';

interface Stopped {
  signal: AbortSignal;
}

/** A dataset's methods as they are where all is offered. One that only refuses takes no arguments. */
interface Asked {
  update(text: string, options: Stopped): Promise<unknown>;
  serializeTable(request: object, options: Stopped): Promise<unknown>;
  suggestCube(sources: undefined, options: Stopped): Promise<unknown>;
  search(text: string, options: Stopped): Promise<unknown>;
  contradictions(options: Stopped): Promise<unknown>;
  validate(shapes: [], options: Stopped): Promise<unknown>;
  startJob(job: { steps: [] }, options: Stopped & { live: true }): Promise<unknown>;
}

type Attempt = (dataset: Asked, stopped: Stopped) => Promise<unknown>;

/** Each is stopped before it begins. What is not offered is refused even so, and nothing else runs. */
const ATTEMPTS: Record<Capability, Attempt> = {
  update: (dataset, stopped) => dataset.update('', stopped),
  tables: (dataset, stopped) => dataset.serializeTable({}, stopped),
  'suggest-cube': (dataset, stopped) => dataset.suggestCube(undefined, stopped),
  search: (dataset, stopped) => dataset.search('', stopped),
  reasoning: (dataset, stopped) => dataset.contradictions(stopped),
  shacl: (dataset, stopped) => dataset.validate([], stopped),
  live: (dataset, stopped) => dataset.startJob({ steps: [] }, { ...stopped, live: true }),
};

export async function featuresOf(dataset: Asked): Promise<Feature[]> {
  const offered: Feature[] = [];
  for (const feature of await allFeatures()) {
    try {
      if (feature in ATTEMPTS)
        await ATTEMPTS[feature as Capability](dataset, { signal: AbortSignal.abort() });
      else phasesOf(feature as OperatorName);
    } catch (error) {
      if (error instanceof QuadcubeError && error.code === 'unsupported') continue;
    }
    offered.push(feature);
  }
  return offered;
}
