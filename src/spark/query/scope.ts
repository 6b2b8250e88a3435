/** What an expression sees of a row, or of a pair of rows in a join. */
import type { Expression, Variable } from '../../sparql/algebra/algebra.js';
import { isCall, type Condition } from '../../sparql/planner/conditions.js';
import { termSql, valueKeySql, type ExpressionScope } from '../expressions/expressions.js';
import type { Sql } from '../sql/text.js';
import { UNBOUND, type Context } from './context.js';
import { column, type Relation } from './relation.js';
import { NULL } from './table.js';

type Columns = (variable: Variable) => Sql | undefined;

export function columnsIn(relation: Relation, qualifier = ''): Columns {
  return (variable) =>
    relation.variables.has(variable) ? qualifier + column(variable) : undefined;
}

/** For expressions that hold no EXISTS and nothing volatile. Those need columns of their own. */
export function scopeOf(
  relations: Relation[],
  { holders, now, withTemporals }: Context,
  columns = columnsIn(relations[0]),
): ExpressionScope {
  const unprepared = () => {
    throw new Error('The expression needs a column that was not prepared.');
  };
  return {
    variable(variable) {
      const own = columns(variable) ?? NULL;
      const outer = holders.has(variable) && columns(holders.get(variable)!);
      return outer ? `coalesce(nullif(${outer}, ${UNBOUND}), ${own})` : own;
    },
    isResource: (variable) => relations.some(({ resources }) => resources.has(variable)),
    exists: unprepared,
    solutionId: unprepared,
    now,
    withTemporals,
  };
}

export function leavesOf(expression: Expression): Expression[] {
  return expression.type === 'call' ? expression.operands.flatMap(leavesOf) : [expression];
}

function variablesIn(expression: Expression): Variable[] {
  return leavesOf(expression).flatMap((leaf) => (leaf.type === 'variable' ? leaf.variable : []));
}

/** The parameters that it takes to evaluate the expression on the relation, apart from its EXISTS. */
export function parametersRead(
  expression: Expression,
  { certain }: Pick<Relation, 'certain'>,
  { parameters, holders }: Context,
): Variable[] {
  return variablesIn(expression).flatMap((variable) => {
    if (parameters.has(variable)) return variable;
    return certain.has(variable) ? [] : (holders.get(variable) ?? []);
  });
}

/** For each `a = b` with a side in either relation, an equality that it implies and Spark can hash by. */
export function equalitiesBetween(
  left: Relation,
  right: Relation,
  conditions: Condition[],
  context: Context,
): Sql[] {
  const isDecidedBy = (operand: Expression, own: Relation, other: Relation) => {
    const read = [...variablesIn(operand), ...parametersRead(operand, own, context)];
    const isOwn = (variable: Variable) =>
      own.certain.has(variable) || (own.variables.has(variable) && !other.variables.has(variable));
    return read.length > 0 && read.every(isOwn);
  };
  return conditions.flatMap(({ expression, late }) => {
    if (late || !isCall(expression, '=', 'sameterm')) return [];
    const sides = [expression.operands, expression.operands.toReversed()].find(
      ([a, b]) => isDecidedBy(a, left, right) && isDecidedBy(b, right, left),
    );
    if (!sides) return [];
    const scopes = [
      scopeOf([left], context, columnsIn(left, 'l.')),
      scopeOf([right], context, columnsIn(right, 'r.')),
    ];
    const isByTerm =
      expression.name === 'sameterm' ||
      sides.some((side, i) => side.type === 'variable' && scopes[i].isResource!(side.variable));
    const terms = sides.map((side, i) => termSql(side, scopes[i]));
    return terms.map((term) => `(${isByTerm ? term : valueKeySql(term)})`).join(' = ');
  });
}
