/** FILTER and BIND: expressions evaluated on each row of a relation. */
import type { Expression, Pattern, Variable } from '../../sparql/algebra/algebra.js';
import { expressionText } from '../../sparql/explain.js';
import { isCall, isVolatile, type Condition } from '../../sparql/planner/conditions.js';
import { selectivity } from '../../sparql/planner/estimates/estimate.js';
import { conditionSql, termSql, type ExpressionScope } from '../expressions/expressions.js';
import { text } from '../sql/text.js';
import { bind } from './bind.js';
import { spread, type Context } from './context.js';
import { filterByExists, markExists } from './patterns/exists.js';
import { join } from './join.js';
import { column, explained, varying, where, withColumn, type Relation } from './relation.js';
import { equalitiesBetween, leavesOf, parametersRead, scopeOf } from './scope.js';

/** Binds the variable to a text that no other row has, in any query. It can be a blank node's label. */
export function numbered(relation: Relation, variable: Variable, context: Context): Relation {
  const prefix = text(`${context.blankNodePrefix}${column(variable)}_`);
  return varying(
    withColumn(relation, variable, `concat(${prefix}, monotonically_increasing_id())`, true),
  );
}

/** Adds the columns that the expression reads. `solution` is to tell the rows apart, if that is needed. */
function prepare(
  relation: Relation,
  expression: Expression,
  context: Context,
  solution?: Variable,
): [Relation, ExpressionScope] {
  relation = spread(relation, parametersRead(expression, relation, context), context);
  const marks = new Map<Pattern, Variable>();
  for (const leaf of leavesOf(expression)) {
    if (leaf.type !== 'exists' || marks.has(leaf.pattern)) continue;
    marks.set(leaf.pattern, context.hidden('exists'));
    relation = markExists(relation, leaf.pattern, marks.get(leaf.pattern)!, context);
  }
  const id = solution ?? context.hidden('solution');
  if (isVolatile(expression) && !relation.variables.has(id)) {
    const { variable: graph } = context.graph;
    relation = numbered(spread(relation, graph ? [graph] : [], context), id, context);
  }
  const scope = {
    ...scopeOf([relation], context),
    exists: (pattern: Pattern) => `(${column(marks.get(pattern)!)} IS NOT NULL)`,
    solutionId: () => column(id),
  };
  return [relation, scope];
}

/** The conditions that can be tested before an operator, as it changes none of their variables; and the rest. */
export function divide(
  conditions: Condition[],
  isSettled: (variable: Variable) => boolean,
): [Condition[], Condition[]] {
  const isEarly = ({ late, needs }: Condition) => !late && needs.every(isSettled);
  return [conditions.filter(isEarly), conditions.filter((condition) => !isEarly(condition))];
}

export function filter(relation: Relation, conditions: Condition[], context: Context): Relation {
  const early = conditions.filter(({ late }) => !late);
  const read = early.flatMap(({ expression }) => parametersRead(expression, relation, context));
  relation = spread(relation, read, context, (left, right) =>
    join(left, right, 'INNER', { equalities: equalitiesBetween(left, right, early, context) }),
  );
  const expressions = early.map(({ expression }) => expression);
  relation = keep(relation, expressions, scopeOf([relation], context));

  for (const { expression } of conditions.filter(({ late }) => late)) {
    const positive = isCall(expression, '!') ? expression.operands[0] : expression;
    if (positive.type === 'exists') {
      relation = filterByExists(relation, positive.pattern, positive === expression, context);
    } else {
      const [prepared, scope] = prepare(relation, expression, context);
      relation = varying(keep(prepared, [expression], scope), isVolatile(expression));
    }
  }
  return relation;
}

function keep(relation: Relation, expressions: Expression[], scope: ExpressionScope): Relation {
  const tests = expressions.map((expression) => `(${conditionSql(expression, scope)})`);
  return expressions.reduce(
    (kept, expression) => {
      const estimate = { ...kept.estimate, rows: kept.estimate.rows * selectivity(expression) };
      return explained(
        { ...kept, estimate },
        { operator: 'filter', detail: expressionText(expression) },
      );
    },
    where(relation, tests),
  );
}

export function extend(
  relation: Relation,
  variable: Variable,
  expression: Expression,
  context: Context,
  solution?: Variable,
): Relation {
  const [prepared, scope] = prepare(relation, expression, context, solution);
  const cannotFail =
    expression.type === 'term' ||
    (expression.type === 'variable' && prepared.certain.has(expression.variable));
  const term = termSql(expression, scope);
  // Spark copies a column's expression to where the column is read, which may be twenty places in
  // the next expression. What a generator gives stays a column.
  const value = expression.type === 'call' ? `explode(array(${term}))` : term;
  const bound = bind(prepared, variable, value, cannotFail, context);
  const detail = `${expressionText(expression)} AS ${variable}`;
  return explained(varying(bound, isVolatile(expression)), { operator: 'extend', detail });
}

/** A variable of the relation that has the expression's value. */
export function evaluated(
  relation: Relation,
  expression: Expression,
  context: Context,
): [Relation, Variable] {
  if (expression.type === 'variable') {
    const { variable } = expression;
    if (relation.variables.has(variable) && !context.holders.has(variable))
      return [relation, variable];
  }
  const variable = context.hidden('value');
  return [extend(relation, variable, expression, context), variable];
}
