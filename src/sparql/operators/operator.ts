import type { Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Tensor } from '../../store/quads/tensor.js';
import type { Variable } from '../algebra/algebra.js';
import type { Batch } from '../batch.js';
import type { Evaluation } from '../expressions/evaluation.js';
import type { Measurements } from '../measurements.js';
import type { Plan, Stage } from '../planner/plan.js';
import type { Constant } from '../planner/planning.js';
import type { QueryDataset } from '../query-dataset.js';
import type { ParallelRun } from '../parallel/parallel-run.js';

/** A step, ready to run. */
export interface Operator {
  /** The variables that it reads itself. */
  reads: Iterable<Variable>;
  /** Lazy, and never yields an empty batch. A step inside another is run many times. */
  run(input: Iterable<Batch>): Iterable<Batch>;
}

/** The variables that later steps read. A step need not pass on, or even bind, any other. */
export type Live = ReadonlySet<Variable>;

/** Sends a SELECT query to another endpoint, and waits for its solutions, by variable name. */
export type Remote = (endpoint: string, query: string) => Record<string, Term>[];

/** What the operators of one query share. */
export interface Runtime extends Evaluation {
  readonly tensor: Tensor;
  readonly dataset: QueryDataset;
  readonly batchSize: number;
  /** Whether the first few solutions may be all that is wanted. Batches then start small. */
  readonly mayStopEarly: boolean;
  readonly remote: Remote;
  /** Set under an analysis. */
  readonly measurements: Measurements | undefined;
  /** Of the stage that is being compiled. */
  readonly parallel: ParallelRun;
  /** A stand-in's id changes between runs, so it is not to be copied. */
  constant(term: Term): Constant;
  slots(variables: Iterable<Variable>): number[];
  /** Reaches the user only from the query's own thread, and before the first chunk of the answer ends. */
  warn(warning: Warning): void;
  /** A variable that nothing else uses. */
  hidden(): Variable;
  /** The operator of a whole plan. It reads the live variables too. */
  compile(plan: Plan, live: Live): Operator;
  /**
   * For a plan that runs once: gives all of its solutions, which are found when first asked for. Plans
   * with the same `key` share them, column by column.
   */
  compileKept(plan: Plan, columns: Variable[], key: string, stage?: Stage): () => Batch;
}
