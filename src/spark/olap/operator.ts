import type { Step } from '../../olap/job.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Change } from '../warehouse/change.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';

export type StepOf<Name extends Step['operator']> = Extract<Step, { operator: Name }>;

export type ParametersOf<Name extends Step['operator']> = Omit<StepOf<Name>, 'operator' | 'number'>;

/** What a phase knows of the step that it belongs to. */
export interface StepRun {
  /** What the first phase read. */
  source: SparkSnapshot;
  warn: (warning: Warning) => void;
}

/** Works out one change. A step has one or more phases, and each reads the result of the last. */
export type Phase<Parameters> = (
  step: Parameters,
  snapshot: SparkSnapshot,
  workspace: Workspace,
  run: StepRun,
) => Promise<Change>;
