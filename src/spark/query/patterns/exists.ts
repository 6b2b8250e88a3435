/**
 * EXISTS without a correlated subquery: the pattern is evaluated once, with the outer variables as
 * parameters, and joined on them. https://www.w3.org/TR/sparql11-query/#defn_evalExists
 */
import type { Pattern, Variable } from '../../../sparql/algebra/algebra.js';
import { mentionedVariables } from '../../../sparql/algebra/variables.js';
import { parametersOf, spread, UNBOUND, type Context } from '../context.js';
import { join } from '../join.js';
import { distinctOn, explained, withColumn, type Relation } from '../relation.js';
import { scopeOf } from '../scope.js';

export function filterByExists(
  relation: Relation,
  pattern: Pattern,
  isWanted: boolean,
  context: Context,
): Relation {
  const [outer, found] = correlate(relation, pattern, context);
  const kept = join(outer, found, isWanted ? 'LEFT SEMI' : 'LEFT ANTI');
  return explained(kept, { operator: isWanted ? 'semi-join' : 'anti-join', plans: [found.steps] });
}

/** Binds `mark` in the rows for which the pattern has a solution. */
export function markExists(
  relation: Relation,
  pattern: Pattern,
  mark: Variable,
  context: Context,
): Relation {
  const [outer, found] = correlate(relation, pattern, context);
  const marked = join(outer, withColumn(found, mark, "'found'", true), 'LEFT');
  return explained(marked, { operator: 'exists', plans: [found.steps] });
}

/** The relation with the parameters that matter, and those of their values that have a solution. */
function correlate(outer: Relation, pattern: Pattern, context: Context): [Relation, Relation] {
  const holders = new Map(context.holders);
  const added: Variable[] = [];
  for (const variable of mentionedVariables(pattern)) {
    if (outer.certain.has(variable)) {
      holders.delete(variable);
      added.push(variable);
    } else if (outer.variables.has(variable)) {
      const [earlier, holder] = [holders.get(variable), context.hidden('outer')];
      outer = spread(outer, earlier ? [earlier] : [], context);
      const value = scopeOf([outer], context).variable(variable);
      outer = withColumn(outer, holder, `coalesce(${value}, ${UNBOUND})`, true);
      holders.set(variable, holder);
      added.push(holder);
    }
  }
  const parameters = new Map(context.parameters);
  for (const parameter of [...parametersOf(outer, context), ...added])
    parameters.set(parameter, outer);

  const inside = { ...context, parameters, holders, seeds: [] };
  const solutions = context.translate(pattern, inside);
  const used = parametersOf(solutions, inside);
  return [spread(outer, used, context), distinctOn(solutions, used)];
}
