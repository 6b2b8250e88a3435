import type { JobInput } from '../../olap/job.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { toStored, type LiveSettings } from '../../store/dataset-settings.js';
import type { JobOptions } from '../jobs/job.js';

/** What is stored of a valid job. It takes along the prefixes that it seems to use, so that no load changes its meaning. */
export function liveSettings(
  source: string,
  job: JobInput,
  known: Record<string, string>,
  { into, strict }: JobOptions,
): LiveSettings {
  if (into === undefined)
    throw new QuadcubeError('invalid', 'A live result is a dataset, so "live" needs "into".');
  if (job.query !== undefined || job.table !== undefined)
    throw new QuadcubeError(
      'invalid',
      'The job of a live result takes no query or table. Ask the result for those.',
    );
  const text = JSON.stringify(job.steps);
  const used = Object.entries(known).filter(([prefix]) => text.includes(`${prefix}:`));
  const prefixes = { ...Object.fromEntries(used), ...job.prefixes };
  const live = { source, job: { prefixes, steps: job.steps }, ...(strict && { strict }) };
  return toStored({ live }).live!;
}
