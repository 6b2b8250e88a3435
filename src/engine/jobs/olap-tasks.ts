/** A worker's side of a job. */
import { describeCube, type CubeSelection } from '../../olap/cube.js';
import { parseJob, type Job } from '../../olap/job.js';
import { excerptFor, splice, type Touched } from '../../olap/partial/excerpt.js';
import {
  beginPhase,
  checkJob,
  countParts,
  derivePart,
  hasRounds,
  hasState,
  loadFor,
  phasesOf,
  workOnRound,
  type Phase,
} from '../../olap/run-step.js';
import type { Term } from '../../rdf/term.js';
import { Snapshot, type SnapshotData } from '../../store/snapshot.js';
import type { TaskContext } from '../pool/worker/task-context.js';

export interface Part {
  phase: Phase;
  state: unknown;
  part: number;
  parts: number;
}

export const olapTasks = {
  /** Asking for it loads the operators. */
  warmUpOperators(): void {},

  describeCube: (page: CubeSelection, { snapshot }: TaskContext) => describeCube(snapshot, page),

  parseJob: (json: unknown, { snapshot }: TaskContext) => parseJob(json, snapshot.data.prefixes),

  /** Refuses what can be refused before any work, and gives each step's phases. */
  planJob(job: Job, { snapshot }: TaskContext) {
    checkJob(snapshot, job);
    return job.steps.map((step) => phasesOf(step));
  },

  outlinePhase: ({ phase, workers }: { phase: Phase; workers: number }, context: TaskContext) => ({
    parts: countParts(context.snapshot, phase, workers),
    hasState: hasState(phase),
    hasRounds: hasRounds(phase),
  }),

  beginPhase: (phase: Phase, { snapshot }: TaskContext) => beginPhase(snapshot, phase),

  workOnRound: ({ phase, state, ...portion }: Part) => workOnRound(phase, state, portion),

  async derive({ phase, state, part, parts }: Part, { snapshot }: TaskContext) {
    await loadFor(phase);
    return derivePart(snapshot, phase, part, parts, state);
  },

  excerpt: ({ phase, touched }: { phase: Phase; touched: Touched }, { snapshot }: TaskContext) =>
    excerptFor(snapshot, phase, touched),

  splice: ({ later, graphs }: { later: SnapshotData; graphs: Term[] }, { snapshot }: TaskContext) =>
    splice(snapshot, new Snapshot(later), graphs),
};
