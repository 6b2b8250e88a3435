import type { Job as Description, JobInput } from '../../olap/job.js';
import type { Phase } from '../../olap/run-step.js';
import { bytesOf, type SnapshotData } from '../../store/snapshot.js';
import { Deadline } from '../../runtime/deadline.js';
import type { Engine } from '../engine.js';
import type { FirstRun } from '../live/live-results.js';
import { withUsefulOutputs, type StepOutcome } from '../live/recompute.js';
import { Job, type JobOptions } from './job.js';
import { runStep, type StepReport } from './run-job.js';

export async function describeJob(
  { pool }: Pick<Engine, 'pool'>,
  snapshot: SnapshotData,
  job: JobInput,
  { signal, parseTimeout }: JobOptions,
): Promise<Description> {
  pool.warmUpOperators(snapshot);
  if (parseTimeout === undefined)
    return (await import('../../olap/job.js')).parseJob(job, snapshot.prefixes);
  const deadline = new Deadline(signal, parseTimeout);
  return pool
    .run('parseJob', job, { snapshot, signal: deadline.signal, limited: true })
    .finally(() => deadline.lift());
}

/** Queues a job for the workers. `phases` are those of each step. `lasting` makes `into` a live result. */
export function startJob<Result extends { snapshot: SnapshotData }>(
  engine: Engine,
  source: SnapshotData,
  description: Description,
  phases: Phase[][],
  options: JobOptions,
  resultOf: (snapshot: SnapshotData, steps: readonly StepReport[]) => Result,
  lasting?: Omit<FirstRun, 'outcome'>,
): Job<Result> {
  const { pool, catalog } = engine;
  const job = new Job(engine.jobs, options, async (run) => {
    const { signal, steps, onStep, onProgress: report } = run;
    let snapshot = source;
    const outcomes: StepOutcome[] = [];
    for (const [i, { operator }] of description.steps.entries()) {
      const onProgress = (done: number) => report((i + done) / phases.length);
      const step = await runStep(operator, phases[i], snapshot, { pool, signal, onProgress });
      snapshot = step.snapshot;
      if (lasting)
        outcomes.push({ outputs: step.outputs, warnings: step.report.warnings, isPartial: false });
      onStep(step.report);
      onProgress(1);
    }
    signal.throwIfAborted();
    const { into, replace, force, mayName, condition } = options;
    const creating = { replace, force, mayName, condition, signal };
    if (lasting) {
      const outcome = { snapshot, steps: withUsefulOutputs(description, outcomes) };
      await engine.live.create(into!, creating, { ...lasting, outcome });
    } else if (into !== undefined)
      await catalog.create(into, snapshot, creating, { cube: snapshot.settings?.cube });
    return resultOf(snapshot, steps);
  });
  job.result.then(
    (result) => pool.reclaimer.soon(bytesOf(result.snapshot)),
    () => pool.reclaimer.soon(),
  );
  return job;
}
