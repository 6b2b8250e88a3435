/** Compiles a plan into operators, and holds what they share while the query runs. */
import type { Term } from '../rdf/term.js';
import type { Warning } from '../rdf/warnings.js';
import { checkBudget } from '../runtime/budget.js';
import type { Dictionary } from '../store/dictionary/dictionary.js';
import type { Tensor } from '../store/quads/tensor.js';
import type { Variable } from './algebra/algebra.js';
import { ONE_SOLUTION, Table, type Batch } from './batch.js';
import { ValueCache } from './expressions/value-cache.js';
import type { Measurements } from './measurements.js';
import { createFunctionContext, type FunctionContext } from './functions/functions.js';
import { withoutRepeats } from './operators/modifiers/distinct.js';
import type { Live, Operator, Remote, Runtime } from './operators/operator.js';
import { operatorOf } from './operators/operators.js';
import { WEIGHT } from './operators/modifiers/weights.js';
import { isLinear } from './planner/linear.js';
import type { Plan, Stage } from './planner/plan.js';
import type { Constant, Planning } from './planner/planning.js';
import type { QueryDataset } from './query-dataset.js';
import { ParallelRun } from './parallel/parallel-run.js';
import type { Coordinator } from './parallel/coordinator.js';

export class QueryRuntime implements Runtime {
  readonly tensor: Tensor;
  readonly dictionary: Dictionary;
  readonly dataset: QueryDataset;
  readonly values: ValueCache;
  solutionsNumbered = 0;
  mayStopEarly = false;
  /** Set before compiling, it gets the rows and time of each step. */
  measurements: Measurements | undefined;
  parallel: ParallelRun;
  /** Once a helper has compiled the plan: the stage that it came for. */
  helped: ParallelRun;
  private readonly slotsByVariable = new Map<Variable, number>();
  private context: FunctionContext | undefined;

  constructor(
    private readonly planning: Planning,
    readonly batchSize: number,
    readonly remote: Remote,
    private readonly coordinator: Coordinator,
    stage: Stage,
  ) {
    const { tensor, dictionary, dataset } = planning;
    this.tensor = tensor;
    this.dictionary = dictionary;
    this.dataset = dataset;
    this.helped = this.parallel = new ParallelRun(stage, coordinator);
    this.values = new ValueCache(dictionary);
  }

  get functions(): FunctionContext {
    return (this.context ??= createFunctionContext(this.coordinator.now));
  }

  constant(term: Term): Constant {
    return this.planning.constant(term);
  }

  warn(warning: Warning): void {
    this.planning.warnings.push(warning);
  }

  slot(variable: Variable): number {
    let slot = this.slotsByVariable.get(variable);
    if (slot === undefined) this.slotsByVariable.set(variable, (slot = this.slotsByVariable.size));
    return slot;
  }

  slots(variables: Iterable<Variable>): number[] {
    const slots: number[] = [];
    for (const variable of variables) slots.push(this.slot(variable));
    return slots;
  }

  hidden(): Variable {
    const variable: Variable = `?##slot${this.slotsByVariable.size}`;
    this.slot(variable);
    return variable;
  }

  /** From the last step to the first, so that each is told what those after it read. */
  compile(plan: Plan, wanted: Live): Operator {
    const operators: Operator[] = [];
    const live = new Set(wanted);
    let isWeighed = live.delete(WEIGHT);
    let isSet = false;
    for (let i = plan.length - 1; i >= 0; i--) {
      checkBudget();
      const step = plan[i];
      const keepsWeights = isWeighed && isLinear(step);
      const after = new Set(live);
      let operator = operatorOf(step, keepsWeights ? after.add(WEIGHT) : after, this);
      if (
        isSet &&
        step.type === 'match' &&
        [...operator.reads].some((variable) => !live.has(variable))
      )
        operator = withoutRepeats(operator, this.slots(live));
      operators.unshift(this.measurements?.watch(step, operator) ?? operator);
      for (const variable of operator.reads) live.add(variable);
      for (const variable of step.introduces ?? []) live.delete(variable);
      isSet = step.type === 'distinct' || (isSet && (isLinear(step) || step.type === 'gather'));
      isWeighed = keepsWeights || isSet;
      // Threads may merge rows differently, but must agree on the input of a step that is cut into parts.
      if ('cut' in step) isWeighed = isSet = false;
    }
    const meeting = plan.findIndex(
      (step) => step.type === 'gather' || (step.type === 'group' && step.gathers),
    );
    if (meeting >= 0) this.parallel.helperSteps = inTurn(operators.slice(0, meeting + 1));
    return { reads: live, run: inTurn(operators) };
  }

  compileKept(plan: Plan, columns: Variable[], key: string, stage?: Stage): () => Batch {
    const outer = this.parallel;
    outer.inputs.push(key);
    const own = (this.parallel = stage ? new ParallelRun(stage, this.coordinator) : outer);
    if (own.isHelper) this.helped = own;
    const operator = this.compile(plan, new Set(columns));
    this.parallel = outer;
    const slots = this.slots(columns);
    const find = (): Batch => {
      const batches = operator.run([ONE_SOLUTION]);
      const table = Table.of(stage?.split ? own.hold(batches) : batches, [...new Set(slots)]);
      return { size: table.size, columns: slots.map((slot) => table.columns[slot]) };
    };
    return () => {
      const kept = this.coordinator.solutions(key, find);
      const table: Batch = { size: kept.size, columns: [] };
      slots.forEach((slot, i) => (table.columns[slot] = kept.columns[i]));
      return table;
    };
  }
}

function inTurn(operators: Operator[]): Operator['run'] {
  return (input) => operators.reduce((batches, operator) => operator.run(batches), input);
}
