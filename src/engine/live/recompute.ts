/** Runs a live result's job again: on excerpts as far as its steps allow that, and from there on whole. */
import type { Job } from '../../olap/job.js';
import type { Touched } from '../../olap/partial/excerpt.js';
import { worksByCell } from '../../olap/partial/by-cell.js';
import { inStep, isRefusal } from '../../olap/refusal.js';
import type { Phase } from '../../olap/run-step.js';
import { mergeWarnings, refuseWarnings, type Warning } from '../../rdf/warnings.js';
import type { Fragment } from '../../store/change/fragment.js';
import type { LiveSettings } from '../../store/dataset-settings.js';
import { EMPTY_TENSOR } from '../../store/quads/tensor.js';
import type { SnapshotData } from '../../store/snapshot.js';
import { runPhase, runStep, type StepRun } from '../jobs/run-job.js';
import { Commit } from '../write/commit.js';
import { resolveDerived } from '../write/derived-snapshot.js';

export interface StepOutcome {
  /** The result of each phase. Only the leading steps that work by cell have them. */
  outputs: SnapshotData[];
  warnings: Warning[];
  isPartial: boolean;
}

export interface Outcome {
  snapshot: SnapshotData;
  steps: StepOutcome[];
  /** How it differs from the earlier outcome, if that is known. */
  touched?: Touched;
}

/** A snapshot, and how it differs from the one that stood in its place the last time. */
type Stage = Pick<Outcome, 'snapshot' | 'touched'>;

/** An excerpt may lack what the whole has, and that is all these would say. */
const ON_ABSENCE = ['unused-aggregate', 'nothing-selected'];

export async function recompute(
  { job, strict }: LiveSettings,
  source: Stage,
  earlier: StepOutcome[] | undefined,
  { pool, signal }: Omit<StepRun, 'onProgress'>,
): Promise<Outcome> {
  const run = { pool, signal, onProgress() {} };
  const options = { snapshot: source.snapshot, signal, limited: true };
  const description = await pool.run('parseJob', job, options);
  const phases = await pool.run('planJob', description, options);
  // Only a whole run gives every warning.
  let stage = strict ? { snapshot: source.snapshot } : source;
  const steps: StepOutcome[] = [];
  for (const [i, step] of description.steps.entries()) {
    const before = earlier?.[i];
    const next = await (before?.outputs.length && stage.touched
      ? runByCell(phases[i], stage, before, run)
      : runWhole(phases[i], stage, run));
    if (strict) inStep(step, () => refuseWarnings(next.step.warnings));
    stage = next.stage;
    steps.push(next.step);
  }
  return { ...stage, steps: withUsefulOutputs(description, steps) };
}

/** The output of a step that will never run on an excerpt would only take up memory. */
export function withUsefulOutputs(job: Job, steps: StepOutcome[]): StepOutcome[] {
  const whole = job.steps.findIndex((step) => !worksByCell(step));
  return steps.map((step, i) => (whole < 0 || i < whole ? step : { ...step, outputs: [] }));
}

async function runWhole(phases: Phase[], input: Stage, run: StepRun) {
  const { operator } = phases[0].step;
  const { snapshot, outputs, report } = await runStep(operator, phases, input.snapshot, run);
  return { stage: { snapshot }, step: { outputs, warnings: report.warnings, isPartial: false } };
}

async function runByCell(phases: Phase[], input: Stage, before: StepOutcome, run: StepRun) {
  const [outputs, found]: [SnapshotData[], Warning[]] = [[], []];
  let stage = input;
  for (const [i, phase] of phases.entries()) {
    const next = await runOnExcerpt(phase, stage, before.outputs[i], run, found).catch(
      // Only the whole can tell whether a refusal stands.
      (error: unknown) => (isRefusal(error) ? undefined : Promise.reject(error as Error)),
    );
    if (!next) return runWhole(phases, input, run);
    outputs.push((stage = next).snapshot);
  }
  const known = [...ON_ABSENCE, ...before.warnings.map(({ code }) => code)];
  const news = mergeWarnings(found).filter(({ code }) => !known.includes(code));
  return { stage, step: { outputs, warnings: [...before.warnings, ...news], isPartial: true } };
}

async function runOnExcerpt(
  phase: Phase,
  { snapshot: input, touched }: Stage,
  earlier: SnapshotData,
  run: StepRun,
  warnings: Warning[],
): Promise<Stage | undefined> {
  const { pool, signal } = run;
  const on = (snapshot: SnapshotData) => ({ snapshot, signal, limited: true });
  const { emptyGraphs, documents } = input;
  const base = { ...earlier, tensor: { ...earlier.tensor }, emptyGraphs, documents };
  if (touched!.graphs.length === 0) return { snapshot: base, touched };

  const excerpt = await pool.run('excerpt', { phase, touched: touched! }, on(input));
  if (!excerpt) return undefined;
  const few = await commit({ ...input, tensor: { ...EMPTY_TENSOR } }, excerpt.fragment, run);
  const { snapshot: later } = await runPhase(phase, few, run, warnings);
  const spliced = await pool.run('splice', { later, graphs: excerpt.writes }, on(base));
  const snapshot = await commit(base, spliced.fragment, run);
  // Each splice leaves terms and slices behind, as a write does.
  const compacted = await pool.run('fold', undefined, { snapshot, signal });
  return { snapshot: resolveDerived(compacted, snapshot), touched: spliced.touched };
}

async function commit(base: SnapshotData, fragment: Fragment, { pool, signal }: StepRun) {
  const change = new Commit(pool, base, signal, pool.memory.memoryLimit);
  await change.stage(fragment);
  return (await change.finish()).snapshot;
}
