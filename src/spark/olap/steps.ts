/** How a step runs on Spark: it is checked against the cube's description, and its phases are applied. */
import { META_GRAPHS } from '../../olap/cube/vocabulary.js';
import type { Job, Step } from '../../olap/job.js';
import { isRefusal, namingStep } from '../../olap/refusal.js';
import { checkableSteps, checkStep } from '../../olap/run-step.js';
import { iri } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { applyChange, countRemoved, type Changed } from '../warehouse/change.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import { asBuilt } from '../warehouse/updated.js';
import type { Workspace } from '../workspace.js';
import { descriptionOf, keepDescription } from './description.js';
import type { StepOf, StepRun } from './operator.js';
import { phasesOf } from './operators.js';
import { closeGlobalKnowledge } from './operators/infer.js';
import { warnOfSkippedGraphs } from './warnings.js';

const GROUPED = iri(qc.grouped);

/** Refuses a job that names what the cube lacks, unless an earlier step may bring that about. */
export async function checkSparkJob(
  job: Job,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<void> {
  for (const { operator } of job.steps) phasesOf(operator);
  const inferences: StepOf<'infer'>[] = [];
  for (const step of checkableSteps(job)) {
    try {
      checkStep(await descriptionOf(snapshot, workspace), step);
    } catch (error) {
      if (!isRefusal(error) || inferences.length === 0) throw error;
      // Cells and links between members can be inferred, too.
      for (const inference of inferences.splice(0)) {
        const run = { source: snapshot, warn: () => {} };
        const change = await closeGlobalKnowledge(inference, snapshot, workspace, run);
        ({ snapshot } = await applyChange(snapshot, change, workspace));
      }
      checkStep(await descriptionOf(snapshot, workspace), step);
    }
    if (step.operator === 'infer') inferences.push(step);
  }
}

export async function runSparkStep(
  step: Step,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Changed & { warnings: Warning[] }> {
  // The steps before this one may have taken away what `checkSparkJob` saw.
  checkStep(await descriptionOf(snapshot, workspace), step);
  try {
    const warnings = [...(step.warnings ?? [])];
    const run = { source: snapshot, warn: (warning: Warning) => void warnings.push(warning) };
    const result = await runPhases(step, run, workspace);
    await warnOfSkippedGraphs(step, run, workspace);
    const [before, after] = [snapshot, result.snapshot].map((one) => one.predicates.get(GROUPED));
    if (!mayChangeCube(step) && before === after) keepDescription(snapshot, result.snapshot);
    if (step.operator === 'build-cube') result.snapshot = asBuilt(result.snapshot);
    return { ...result, warnings };
  } catch (error) {
    throw namingStep(step, error);
  }
}

async function runPhases(step: Step, run: StepRun, workspace: Workspace): Promise<Changed> {
  const { source } = run;
  let snapshot = source;
  const changes: Changed[] = [];
  for (const phase of phasesOf(step.operator)) {
    const applied = await applyChange(
      snapshot,
      await phase(step, snapshot, workspace, run),
      workspace,
    );
    if (applied.added + applied.removed === 0) continue;
    changes.push(applied);
    ({ snapshot } = applied);
  }
  let removed = changes.reduce((sum, change) => sum + change.removed, 0);
  // A later phase may undo what an earlier one did, so their counts do not add up.
  if (changes.length > 1 && removed > 0) removed = await countRemoved(source, snapshot, workspace);
  return { snapshot, added: snapshot.size - source.size + removed, removed };
}

function mayChangeCube(step: Step): boolean {
  if (['build-cube', 'slice-dice', 'merge', 'infer', 'roll-up'].includes(step.operator))
    return true;
  const written = 'graph' in step ? [step.graph] : 'graphs' in step ? step.graphs : [];
  return META_GRAPHS.some((graph) => written?.includes(graph));
}
