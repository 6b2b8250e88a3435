/**
 * What surrounds a pattern. SPARQL evaluates the inside of GRAPH once for each graph, and that of
 * EXISTS once for each solution. Here all those evaluations are one relation, and *parameters* tell
 * them apart: columns that are never NULL. A relation lacks the parameters that make no difference
 * to it, and may hold any rows for values that nobody asks about.
 */
import type { Term } from '../../rdf/term.js';
import type { Pattern, Variable } from '../../sparql/algebra/algebra.js';
import type { Condition } from '../../sparql/planner/conditions.js';
import type { Planner } from '../../sparql/planner/planners.js';
import type { Sql } from '../sql/text.js';
import type { ActiveGraph, SparkQueryDataset } from './dataset.js';
import { join } from './join.js';
import { distinctOn, type Relation } from './relation.js';

export interface Context {
  dataset: SparkQueryDataset;
  planner?: Planner;
  now: Term;
  /** As in `ExpressionScope`. */
  withTemporals?: boolean;
  /** Keeps this query's blank nodes apart from the data's and from any other query's. */
  blankNodePrefix: string;
  hidden(purpose: string): Variable;
  /** Translates a pattern inside another. It is `translatePattern`, which imports all that call it. */
  translate(pattern: Pattern, context: Context, conditions?: Condition[]): Relation;
  graph: ActiveGraph;
  /** Each parameter, with a relation that has the values asked about. */
  parameters: ReadonlyMap<Variable, Relation>;
  /**
   * An outer variable that is surely bound is itself a parameter of an EXISTS. Any other has one
   * that holds its outer value, or `UNBOUND`; the variable stays an ordinary one that agrees with it.
   */
  holders: ReadonlyMap<Variable, Variable>;
  /** The solutions will be joined with these, so any that agree with no row of one may be left out. */
  seeds: Relation[];
}

export const UNBOUND: Sql = "''";

export function parametersOf(relation: Relation, { parameters }: Context): Variable[] {
  return [...relation.variables].filter((variable) => parameters.has(variable));
}

/** Repeats the rows for each value of those parameters that the relation lacks. */
export function spread(
  relation: Relation,
  wanted: Iterable<Variable>,
  context: Context,
  joinWith: (relation: Relation, values: Relation) => Relation = join,
): Relation {
  const missing = [...new Set(wanted)].filter((parameter) => !relation.variables.has(parameter));
  for (const source of new Set(missing.map((parameter) => context.parameters.get(parameter)!))) {
    const known = new Set([...parametersOf(relation, context), ...missing]);
    const own = [...known].filter((parameter) => context.parameters.get(parameter) === source);
    relation = joinWith(relation, distinctOn(source, own));
  }
  return relation;
}

/** Every relation that narrows what is needed, the nearest first. */
export function seedsOf({ seeds, parameters }: Context): Relation[] {
  const sources = [...new Set(parameters.values())].reverse().map((source) => {
    const certain = [...source.certain].filter((variable) => parameters.get(variable) === source);
    return { ...source, certain: new Set(certain) };
  });
  return [...seeds, ...sources];
}
