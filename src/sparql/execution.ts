import { mergeWarnings, type Warning } from '../rdf/warnings.js';
import { QuadcubeError } from '../runtime/errors.js';
import type { Dictionary } from '../store/dictionary/dictionary.js';
import { BATCH_SIZE } from '../store/match/match.js';
import type { Query } from './algebra/algebra.js';
import { ONE_SOLUTION, type Batch } from './batch.js';
import { construct, type Triples } from './construct.js';
import { describe } from './describe.js';
import { countPatterns, explainPlan, roundTime, type Explanation } from './explain.js';
import { Measurements } from './measurements.js';
import type { Operator, Remote } from './operators/operator.js';
import { Coordinator } from './parallel/coordinator.js';
import { digestOf } from './parallel/plan-digest.js';
import { Pipeline } from './planner/pipeline.js';
import type { Plan } from './planner/plan.js';
import { planPattern } from './planner/plan-pattern.js';
import { repeatedSubqueries } from './planner/rewrites/repeated-subqueries.js';
import { stagePlan } from './parallel/stages.js';
import { Planning, type PlannerOptions } from './planner/planning.js';
import { QueryDataset, type DatasetChoice, type Readable } from './query-dataset.js';
import { QueryRuntime } from './query-runtime.js';
import { queryWarnings } from './query-warnings.js';
import type { Contribution, HelpRequest, Team } from './parallel/team.js';

export interface ExecutionOptions extends DatasetChoice, PlannerOptions {
  /** Where computed terms go. By default an overlay of the query's own. */
  dictionary?: Dictionary;
  batchSize?: number;
  remote?: Remote;
  /** Lets other threads help. */
  team?: Team;
  /** Makes this one of those helpers. */
  helpRequest?: HelpRequest;
}

const noRemote: Remote = (endpoint) => {
  throw new QuadcubeError('forbidden', `SERVICE cannot reach <${endpoint}> from here.`);
};

/** One query on one snapshot, planned and ready to give its results as they are asked for. */
export class Execution {
  /** Knows every id in the results, those of computed terms too. */
  readonly dictionary: Dictionary;
  protected readonly plan: Plan;
  readonly runtime: QueryRuntime;
  private readonly raised: Warning[];
  private readonly coordinator: Coordinator;
  private operator: Operator | undefined;

  constructor(
    { tensor, dictionary, emptyGraphs }: Readable,
    readonly query: Query,
    options: ExecutionOptions = {},
  ) {
    const { batchSize = BATCH_SIZE, remote = noRemote, team, helpRequest } = options;
    this.dictionary = options.dictionary ?? dictionary.fork();
    const dataset = new QueryDataset(
      { tensor, dictionary: this.dictionary, emptyGraphs },
      {
        ...options,
        dataset: options.dataset ?? query.dataset,
      },
    );
    const planning = new Planning(tensor, this.dictionary, dataset, options);
    this.raised = planning.warnings;
    this.raised.push(...queryWarnings(query));
    planning.repeats = repeatedSubqueries(query.pattern);
    const pipeline = new Pipeline(planning, { scope: dataset.defaultScope }, planPattern);
    pipeline.plan(query.pattern);
    this.plan = pipeline.steps;
    const stage = stagePlan(this.plan, !!(team ?? helpRequest), query.form === 'ask');
    const digest = () => digestOf(this.plan);
    this.coordinator = new Coordinator(this.dictionary, digest, team, helpRequest);
    this.runtime = new QueryRuntime(planning, batchSize, remote, this.coordinator, stage);
    const { limit, order } = query.pattern;
    this.runtime.mayStopEarly = query.form === 'ask' || (limit !== undefined && order.length === 0);
  }

  /** Of parsing, planning, and running so far. */
  get warnings(): Warning[] {
    return this.raised.length > 0 ? mergeWarnings(this.raised) : [];
  }

  /** With a column for each of the query's variables, in their order. */
  *solutions(): Generator<Batch> {
    const batches = this.run();
    const slots = this.runtime.slots(this.query.pattern.variables);
    for (const { size, columns } of batches)
      yield { size, columns: slots.map((slot) => columns[slot]) };
  }

  ask(): boolean {
    return !this.run()[Symbol.iterator]().next().done;
  }

  triples(solutions?: Iterable<Batch>): Iterable<Triples> {
    const { query, runtime } = this;
    if (query.form === 'construct')
      return construct(query.template, solutions ?? this.run(), runtime);
    return query.form === 'describe'
      ? describe(query.resources, solutions ?? this.run(), runtime)
      : [];
  }

  explain(analyze: boolean): Explanation {
    const { runtime, query } = this;
    runtime.measurements = analyze ? new Measurements() : undefined;
    const started = performance.now();
    const batches = this.run();
    const totals = analyze && {
      ...this.count(batches),
      milliseconds: roundTime(performance.now() - started),
    };
    return {
      ...countPatterns(query.pattern),
      steps: explainPlan(this.plan, runtime.measurements),
      ...totals,
      ...(this.raised.length > 0 && { warnings: this.warnings }),
    };
  }

  /** With columns by the runtime's slots. */
  run(): Iterable<Batch> {
    const batches = this.compile().run([ONE_SOLUTION]);
    const { parallel } = this.runtime;
    return parallel.helperSteps ? parallel.hold(batches) : batches;
  }

  /** For a helper: works on parts for as long as there are any. */
  help(): Contribution {
    if (!this.coordinator.hasLeadersPlan) return this.runtime.parallel.contribution;
    this.compile();
    const helped = this.runtime.helped;
    // It gives no batch: all ends up in the contribution.
    Array.from(helped.helperSteps!([ONE_SOLUTION]));
    return helped.contribution;
  }

  /** Does the query's work, and keeps only the size of its answer. */
  private count(batches: Iterable<Batch>): Pick<Explanation, 'rows' | 'triples'> {
    const { form } = this.query;
    let [rows, triples] = [0, 0];
    const solutions = (function* () {
      for (const batch of batches) {
        rows += batch.size;
        yield batch;
      }
    })();
    for (const { size } of this.triples(solutions)) triples += size;
    // They are still unread where no triples were made of them.
    for (const { size } of solutions) if (form === 'ask' && size > 0) return { rows: 1 };
    return form === 'select' || form === 'ask' ? { rows } : { rows, triples };
  }

  private compile(): Operator {
    return (this.operator ??= this.runtime.compile(
      this.plan,
      new Set(this.query.pattern.variables),
    ));
  }
}
