import { isVariable, type Pattern, type Variable } from '../algebra/algebra.js';
import type { Condition } from './conditions.js';
import { ONE_ROW, selectivity, type Estimate } from './estimates/estimate.js';
import type { ActiveGraph, Parameters, Plan, Step } from './plan.js';
import type { Planning } from './planning.js';
import { withCounts } from './estimates/value-counts.js';

/**
 * The cost, in `Planning.spend`, of copying a variable into a branch and merging it back. Reading one
 * costs 1.
 */
const LOOKS_PER_COPY = 20;

/** A plan being built, and what is known of the solutions that leave its last step. */
export class Pipeline {
  readonly steps: Plan = [];
  /** Bound in every solution. */
  certain = new Set<Variable>();
  /** What earlier patterns may have bound. A nested group's filters must not see these. */
  visible = new Set<Variable>();
  parameters: Parameters = new Map();
  /** Inside EXISTS, all that the outside may bind, whether or not the algebra mentions it. */
  outside: ReadonlySet<Variable> = new Set();
  /** Conditions of the enclosing groups that have not been tested yet. */
  pending: Condition[] = [];
  estimate: Estimate = ONE_ROW;
  /** A variable by which each batch is expected to be sorted. */
  sortedBy: Variable | undefined;
  /** Whether the input is one solution that binds only parameters. */
  private fromScratch = true;

  constructor(
    readonly planning: Planning,
    public graph: ActiveGraph,
    /** Patterns nest, so the code for each kind reaches that for the others through `plan`. */
    private readonly planPattern: (pattern: Pattern, pipeline: Pipeline) => void,
  ) {}

  /** Appends the steps that join the solutions so far with the pattern. */
  plan(pattern: Pattern): void {
    this.planPattern(pattern, this);
  }

  get isEmpty(): boolean {
    return this.fromScratch && this.steps.length === 0;
  }

  /** Whether what comes next runs once, and sees no variable from outside. */
  get startsAlone(): boolean {
    return this.isEmpty && this.parameters.size === 0 && !this.graphVariable;
  }

  get graphVariable(): Variable | undefined {
    const { name } = this.graph;
    return name && isVariable(name) ? name : undefined;
  }

  /** A pipeline whose input is this one's output. */
  branch(): Pipeline {
    const branch = new Pipeline(this.planning, this.graph, this.planPattern);
    this.planning.spend(LOOKS_PER_COPY * (this.certain.size + this.visible.size));
    branch.certain = new Set(this.certain);
    branch.visible = new Set(this.visible);
    branch.parameters = this.parameters;
    branch.outside = this.outside;
    branch.estimate = this.estimate;
    branch.sortedBy = this.sortedBy;
    branch.fromScratch = this.isEmpty;
    return branch;
  }

  /** A branch that must tell, of each solution it gives, which one of its input it came from. */
  branchPerSolution(): Pipeline {
    const branch = this.branch();
    branch.fromScratch = false;
    return branch;
  }

  /** A pipeline that starts from nothing but these parameters. */
  apart(parameters: Parameters): Pipeline {
    const apart = new Pipeline(this.planning, this.graph, this.planPattern);
    apart.parameters = parameters;
    apart.outside = this.outside;
    apart.certain = new Set(
      [...parameters].flatMap(([variable, holder]) => (variable === holder ? [variable] : [])),
    );
    apart.estimate = {
      rows: 1,
      distinct: new Map([...apart.certain].map((variable) => [variable, 1])),
    };
    return apart;
  }

  parametersAmong(variables: ReadonlySet<Variable>): Map<Variable, Variable> {
    return new Map([...this.parameters].filter(([variable]) => variables.has(variable)));
  }

  mayBind(variable: Variable): boolean {
    return (
      this.certain.has(variable) || this.visible.has(variable) || this.parameters.has(variable)
    );
  }

  /** Every variable that may be bound. */
  inScope(): Set<Variable> {
    return new Set([...this.certain, ...this.visible, ...[...this.parameters].flat()]);
  }

  /** Appends a step, and after it every pending condition that can now be tested. */
  add(
    step: Step,
    { certain = [], possible = certain, estimate = this.estimate }: Effect = {},
  ): void {
    const introduces = [...possible].filter((variable) => !this.mayBind(variable));
    this.steps.push(Object.assign({}, step, { estimatedRows: estimate.rows, introduces }));
    this.estimate = estimate;
    for (const variable of certain) this.certain.add(variable);
    for (const variable of possible) {
      if (this.parameters.get(variable) !== variable) this.visible.add(variable);
    }
    this.testReady();
  }

  testReady(): void {
    this.planning.spend(2 * this.pending.length);
    const isReady = ({ late, needs }: Condition) =>
      !late && needs.every((variable) => this.certain.has(variable));
    const ready = this.pending.filter(isReady);
    if (ready.length === 0) return;
    this.pending = this.pending.filter((condition) => !isReady(condition));
    for (const { expression, selectivity: share = selectivity(expression) } of ready) {
      this.estimate = { ...this.estimate, rows: this.estimate.rows * share };
      this.steps.push({ type: 'filter', condition: expression, estimatedRows: this.estimate.rows });
    }
  }

  /** Takes a condition off the list. False if it was not on it. */
  settle(condition: Condition): boolean {
    const before = this.pending.length;
    this.planning.spend(before);
    this.pending = this.pending.filter((other) => other !== condition);
    return this.pending.length < before;
  }

  /**
   * Under `GRAPH ?g`, triple patterns bind the graph as they match. What is evaluated graph by graph
   * without matching anything needs it bound first.
   */
  bindGraph(): void {
    const variable = this.graphVariable;
    if (!variable || this.certain.has(variable)) return;
    const graphs = this.planning.dataset.namedGraphs.length;
    const distinct = withCounts(this.estimate.distinct, [[variable, graphs]]);
    this.add(
      { type: 'graphs', variable },
      { certain: [variable], estimate: { rows: this.estimate.rows * graphs, distinct } },
    );
  }
}

interface Effect {
  certain?: Iterable<Variable>;
  possible?: Iterable<Variable>;
  estimate?: Estimate;
}
