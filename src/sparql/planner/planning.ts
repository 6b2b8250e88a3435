import { QuadcubeError } from '../../runtime/errors.js';
import type { Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import type { Tensor } from '../../store/quads/tensor.js';
import type { Pattern, Triple, Variable } from '../algebra/algebra.js';
import type { Evaluation } from '../expressions/evaluation.js';
import { ValueCache } from '../expressions/value-cache.js';
import { createFunctionContext } from '../functions/functions.js';
import type { QueryDataset } from '../query-dataset.js';
import type { Planner } from './planners.js';
import type { Repeat } from './rewrites/repeated-subqueries.js';
import type { Estimate } from './estimates/value-counts.js';

/** The id of a triple pattern's subject or object. */
export interface Constant {
  id: number;
}

export interface PlannerOptions {
  planner?: Planner;
  /** Subjects and objects that stand for other terms, and for yet others in a later run. */
  standIns?: ReadonlyMap<Term, Constant>;
  /** Changes each triple pattern's count. No answer may depend on counts, and tests check that with it. */
  distortCount?: (rows: number, pattern: Triple) => number;
}

/** How often planning may look at a condition or a variable. That is about a second's work. */
const MOST_LOOKS = 1e8;

/** What all planning of one query shares. */
export class Planning {
  readonly estimates = new Map<Pattern, Estimate>();
  /** The query's. Whatever plans it may add to them. */
  readonly warnings: Warning[] = [];
  /** The stages of a group that was divided, which are not to be divided again. */
  readonly aggregatedEarly = new Set<Pattern>();
  repeats: ReadonlyMap<Pattern, Repeat> = new Map();
  private ownEvaluation: Evaluation | undefined;
  private hiddenCount = 0;
  private looks = 0;

  constructor(
    readonly tensor: Tensor,
    readonly dictionary: Dictionary,
    readonly dataset: QueryDataset,
    readonly options: PlannerOptions,
  ) {}

  constant(term: Term): Constant {
    return this.options.standIns?.get(term) ?? { id: this.dictionary.intern(term) };
  }

  /** For the constants and samples that are evaluated while planning. */
  get evaluation(): Evaluation {
    const slots: Variable[] = [];
    return (this.ownEvaluation ??= {
      dictionary: this.dictionary,
      values: new ValueCache(this.dictionary),
      functions: createFunctionContext(new Date()),
      solutionsNumbered: 0,
      slot: (variable) =>
        slots.includes(variable) ? slots.indexOf(variable) : slots.push(variable) - 1,
    });
  }

  /** For work that is done at each step and grows with the query, and so is quadratic in all. */
  spend(looks: number): void {
    if ((this.looks += looks) <= MOST_LOOKS) return;
    const problem =
      'One group has too many filters or UNIONs on different variables to be planned.';
    throw new QuadcubeError(
      'too-large',
      `${problem} Put the alternatives into VALUES, or split the request.`,
    );
  }

  hidden(purpose: string): Variable {
    return `?##${purpose}${++this.hiddenCount}`;
  }
}
