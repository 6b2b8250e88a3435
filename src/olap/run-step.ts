/**
 * How a step runs. It has one or more phases, with a commit after each. A phase is cut into parts
 * that read the same snapshot, on any threads, and whose fragments are committed together. Before
 * its parts, a phase may work out a state that they all read, in rounds if it needs them.
 */
import type { Warning } from '../rdf/warnings.js';
import { applyFragments } from '../store/change/apply.js';
import { FragmentBuilder, type Fragment } from '../store/change/fragment.js';
import { Snapshot } from '../store/snapshot.js';
import { metaGraphs } from './cube/meta-graphs.js';
import { skippedGraphs } from './cube/skipped-graphs.js';
import { META_GRAPHS } from './cube/vocabulary.js';
import { isGenerated } from './generated-iris.js';
import type { Job, Step } from './job.js';
import type { Operator } from './operator.js';
import { OPERATORS } from './operators.js';
import { inStep, isRefusal } from './refusal.js';
import type { Portion } from './rows/quad-batches.js';

export interface Phase {
  step: Step;
  /** Which of the operator's passes. */
  pass: number;
}

/** The fewest quads that are handed to another thread. Fewer cost more to hand over than that saves. */
const FEWEST_QUADS_A_PART = 100_000;

const operatorOf = (step: Step): Operator => OPERATORS[step.operator];
const passOf = ({ step, pass }: Phase) => operatorOf(step).passes[pass];

export function phasesOf(step: Step): Phase[] {
  return operatorOf(step).passes.map((_, pass) => ({ step, pass }));
}

export function countParts(snapshot: Snapshot, phase: Phase, workers: number): number {
  if (passOf(phase).whole) return 1;
  return Math.max(1, Math.min(workers, Math.floor(snapshot.tensor.size / FEWEST_QUADS_A_PART)));
}

export const hasState = (phase: Phase): boolean => 'begin' in passOf(phase);
export const hasRounds = (phase: Phase): boolean => passOf(phase).rounds !== undefined;

export function beginPhase(snapshot: Snapshot, phase: Phase): unknown {
  return inStep(phase.step, () => passOf(phase).begin?.(phase.step, snapshot));
}

export function workOnRound(phase: Phase, state: unknown, portion: Portion): void {
  passOf(phase).rounds!.work(state, portion);
}

export function concludeRound(phase: Phase, state: unknown): number {
  return inStep(phase.step, () => passOf(phase).rounds!.conclude(state));
}

export const loadFor = ({ step }: Phase): Promise<void> | undefined => operatorOf(step).load?.();

export function derivePart(
  snapshot: Snapshot,
  { step, pass }: Phase,
  part: number,
  parts: number,
  state?: unknown,
): Fragment & { warnings: Warning[] } {
  const builder = new FragmentBuilder(snapshot.dictionary.fork());
  const warnings: Warning[] = pass + part === 0 ? [...(step.warnings ?? [])] : [];
  const work = { snapshot, builder, part, parts, warn: (one: Warning) => void warnings.push(one) };
  const added = inStep(step, () => {
    // The steps before this one may have taken away what `checkJob` saw.
    if (pass === 0) operatorOf(step).check(step, snapshot);
    return operatorOf(step).passes[pass].derive(step, work, state);
  });
  if (part === 0 && pass === operatorOf(step).passes.length - 1)
    warnings.push(...skippedGraphs(snapshot, step));
  return { ...builder.finish(), ...(added ? { added } : {}), warnings };
}

/** Refuses a job that names what the cube lacks, unless an earlier step may bring that about. */
export function checkJob(snapshot: Snapshot, job: Job): void {
  const inferences: Step[] = [];
  for (const step of checkableSteps(job)) {
    try {
      checkStep(snapshot, step);
    } catch (error) {
      if (!isRefusal(error) || inferences.length === 0 || metaGraphs(snapshot).length === 0) {
        throw error;
      }
      // Cells and links between members can be inferred, too.
      snapshot = inferences.splice(0).reduce(afterFirstPhase, snapshot);
      checkStep(snapshot, step);
    }
    if (step.operator === 'infer') inferences.push(step);
  }
}

export function checkStep(snapshot: Snapshot, step: Step): void {
  inStep(step, () => operatorOf(step).check(step, snapshot));
}

/** The steps up to the first that builds the cube or rewrites a meta graph, without the names that a merge may create. */
export function* checkableSteps({ steps }: Job): Generator<Step> {
  let hasMerged = false;
  for (const step of steps) {
    yield hasMerged ? withoutGeneratedScope(step) : step;
    if (step.operator === 'build-cube') return;
    if ('graphs' in step && step.graphs?.some((graph) => META_GRAPHS.includes(graph))) return;
    hasMerged ||= step.operator === 'merge' || step.operator === 'roll-up';
  }
}

function withoutGeneratedScope(step: Step): Step {
  const stored = (terms?: string[]) => terms?.filter((term) => !isGenerated(term));
  if ('cells' in step) return { ...step, cells: stored(step.cells) };
  return 'graphs' in step ? { ...step, graphs: stored(step.graphs) } : step;
}

function afterFirstPhase(snapshot: Snapshot, step: Step): Snapshot {
  const fragment = derivePart(snapshot, { step, pass: 0 }, 0, 1);
  return new Snapshot(applyFragments(snapshot, [fragment]).snapshot);
}
