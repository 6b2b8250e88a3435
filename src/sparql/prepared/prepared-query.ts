/**
 * Planning a lookup takes longer than running it. So a template whose holes are all subjects and
 * objects of triple patterns is planned and compiled as it is, marks and all, by the counts of its
 * first constants. Each mark is a stand-in, whose id the operators read whenever they run.
 */
import type { Term } from '../../rdf/term.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { isOpenTripleTerm, type Pattern, type Expression, type Query } from '../algebra/algebra.js';
import { markedTerms, spellerOf, type Speller, type Template } from './template.js';
import { childrenOf } from '../algebra/variables.js';
import type { Batch } from '../batch.js';
import { Execution, type ExecutionOptions } from '../execution.js';
import type { Plan } from '../planner/plan.js';
import type { Constant } from '../planner/planning.js';
import type { Readable } from '../query-dataset.js';

type Spellers = ReadonlyMap<Term, Speller>;

interface StandIn extends Constant {
  spell: Speller;
}

const spellersByQuery = new WeakMap<Query, Spellers | undefined>();

export class PreparedQuery extends Execution {
  private rows = 0;
  private readonly keepsNothing: boolean;
  /**
   * The rows from which an answer may have been cut by LIMIT or OFFSET, so that the order of the
   * joins decides which it has.
   */
  private readonly cutAt: number;

  private constructor(
    source: Readable,
    query: Query,
    options: ExecutionOptions,
    private readonly standIns: StandIn[],
  ) {
    super(source, query, options);
    const { offset, limit, order } = query.pattern;
    const slice = this.plan.findLast(({ type }) => type === 'slice');
    const isSliced = offset > 0 || limit !== undefined;
    const steps = this.plan.filter((step) => !isSliced || step !== slice);
    const hasOneOrder =
      order.length > 0 ||
      steps.every(({ type }, i) => type === 'filter' || (type === 'match' && i === 0));
    this.cutAt = hasOneOrder ? Infinity : offset > 0 ? 0 : (limit ?? Infinity);
    this.keepsNothing = startsAfresh(steps);
  }

  /** Undefined if the template has no hole, or one on which a plan's soundness may rest, or asks the time. */
  static of(
    source: Readable,
    { parsed: query, holes }: Template<Query>,
    constants: string[],
    options: ExecutionOptions,
  ): PreparedQuery | undefined {
    if (holes.length === 0) return undefined;
    if (!spellersByQuery.has(query)) spellersByQuery.set(query, spellersOf(query));
    const spellers = spellersByQuery.get(query);
    if (!spellers) return undefined;
    const dictionary = source.dictionary.fork();
    const standIns = new Map<Term, StandIn>();
    for (const [term, spell] of spellers) standIns.set(term, { id: 0, spell });
    const all = [...standIns.values()];
    assign(all, constants, dictionary);
    return new PreparedQuery(source, query, { ...options, dictionary, standIns }, all);
  }

  /**
   * Whether the last run's answer is as good as one planned for its own constants, and the next may
   * be. Pages that are not sorted fit together only if one plan makes them all.
   */
  get isReusable(): boolean {
    return this.keepsNothing && this.rows < this.cutAt;
  }

  /** For the next run, after the last has come to its end. They must fit the template. */
  bind(constants: string[]): void {
    assign(this.standIns, constants, this.dictionary);
  }

  override *solutions(): Generator<Batch> {
    this.rows = 0;
    for (const batch of super.solutions()) {
      this.rows += batch.size;
      yield batch;
    }
  }
}

function assign(standIns: StandIn[], constants: string[], dictionary: Dictionary): void {
  for (const standIn of standIns) standIn.id = dictionary.intern(standIn.spell(constants));
}

function spellersOf(query: Query): Spellers | undefined {
  if (query.form !== 'select' && query.form !== 'ask') return undefined;
  const ends: Term[] = [];
  const nodes: (Pattern | Expression)[] = [query.pattern];
  for (const node of nodes) {
    if (node.type === 'call' && node.name === 'now') return undefined;
    if (node.type === 'bgp')
      for (const { subject, object } of node.triples) ends.push(...markedTerms([subject, object]));
    nodes.push(...childrenOf(node));
  }
  if (ends.length < markedTerms(query).length || ends.some(isOpenTripleTerm)) return undefined;
  return new Map(ends.map((term) => [term, spellerOf(term)]));
}

/** Whether no step keeps matches from one run for the next, or picks some by their order. */
function startsAfresh(plan: Plan): boolean {
  return plan.every((step) => {
    switch (step.type) {
      case 'match':
      case 'filter':
      case 'extend':
      case 'values':
      case 'graphs':
      case 'distinct':
      case 'order':
        return true;
      case 'optional':
      case 'group':
        return startsAfresh(step.plan);
      case 'union':
        return step.branches.every(startsAfresh);
      default:
        return false;
    }
  });
}
