import type { Job as Description } from '../../olap/job.js';
import { runSparkStep } from '../olap/steps.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import { Workspace } from '../workspace.js';
import type { JobOptions, JobRun } from '../../engine/jobs/job.js';
import { reportOf } from '../../engine/jobs/run-job.js';
import { commitResult } from './commit-result.js';
import type { SparkEngine } from './engine.js';
import { SparkTransformed } from './transformed.js';

export async function runJob(
  engine: SparkEngine,
  source: SparkSnapshot,
  description: Description,
  { into, replace, condition, strict }: JobOptions,
  { signal, steps, onStep, onProgress }: JobRun,
): Promise<SparkTransformed> {
  const workspace = new Workspace(engine.warehouse, signal);
  try {
    let result = workspace.hold(source);
    for (const step of description.steps) {
      const started = performance.now();
      const changed = await runSparkStep(step, result, workspace);
      result = changed.snapshot;
      onStep(reportOf(step.operator, started, changed, changed.warnings));
      onProgress(steps.length / description.steps.length);
    }
    signal.throwIfAborted();
    if (into !== undefined)
      await commitResult(engine, workspace, into, result, { replace, condition });
    return new SparkTransformed(
      engine,
      { source, result },
      workspace,
      { ...description, strict },
      steps,
    );
  } catch (error) {
    void workspace.close();
    throw error;
  }
}
