/**
 * An access path is a way to match triple patterns, perhaps together with filters on them. It makes
 * offers to the planner, which orders the join and takes the cheapest offer for each pattern.
 */
import type { Expression, Variable } from '../algebra/algebra.js';
import type { QuadPattern } from '../planner/conjunction.js';
import type { Step } from '../planner/plan.js';
import type { Planning } from '../planner/planning.js';
import type { Estimate } from '../planner/estimates/value-counts.js';

/**
 * A path reads a pattern's constants through `planning.constant`, since those of a prepared query
 * are stand-ins. It keeps to each pattern's `graph`, and takes the delta into account.
 */
export interface AccessPath {
  /**
   * For patterns that are not data, such as a magic predicate and the `rdf:first` and `rdf:rest` of
   * its lists. It sees all patterns of a join, before any is rewritten. No other path gets those it claims.
   */
  claim?(patterns: QuadPattern[], planning: Planning): { patterns: QuadPattern[]; offer: Offer }[];
  /** For a pattern of the data. `filters` are the conjuncts on its variables that every solution will have to pass. */
  offer?(pattern: QuadPattern, filters: Expression[], planning: Planning): Offer[];
}

export interface Offer {
  /** It is only taken once these are bound, such as the other side of a spatial join. Where a BIND left one unbound, `filters` rule nothing out. */
  needs: Variable[];
  /** It binds these in every solution, and joins on those that are bound already. */
  variables: Variable[];
  /** Its matches for one value of `needs`, with `filters` applied. */
  estimate: Estimate;
  /** The filters that its matches were chosen by. Unless it `isExact`, they are tested afterwards. */
  filters: Expression[];
  isExact?: boolean;
  /** A variable by whose ids each batch of matches ascends. */
  sortedBy?: Variable;
  /** What it costs in any case. Its `estimate` is not read where another offer costs less than that. */
  leastCost?: number;
  /** The work of a join of `input` solutions that gives `output`, in rows of a slice scan. */
  cost(input: number, output: number): number;
  /** The operator. A step of the type `lookup` needs only a function that finds the matches. */
  step(input: Input): Step;
}

/** What is known of the solutions that a step will get. */
export interface Input {
  mayBind(variable: Variable): boolean;
  readonly sortedBy: Variable | undefined;
}
