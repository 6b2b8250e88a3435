/** OPTIONAL and MINUS. Either side is evaluated on its own, the right one narrowed by the left. */
import type { Pattern, Variable } from '../../../sparql/algebra/algebra.js';
import {
  certainVariables,
  expressionVariables,
  possibleVariables,
} from '../../../sparql/algebra/variables.js';
import { expressionText } from '../../../sparql/explain.js';
import {
  conditionsOf,
  isVolatile,
  requiredUnbound,
  type Condition,
} from '../../../sparql/planner/conditions.js';
import { conditionSql } from '../../expressions/expressions.js';
import { parametersOf, spread, UNBOUND, type Context } from '../context.js';
import { divide, filter, numbered } from '../evaluate.js';
import { join, mergedColumn, sharedVariables } from '../join.js';
import { column, explained, type Relation } from '../relation.js';
import { equalitiesBetween, parametersRead, scopeOf } from '../scope.js';

type Of<Type> = Extract<Pattern, { type: Type }>;

export function translateOptional(
  pattern: Of<'left-join'>,
  context: Context,
  conditions: Condition[],
): Relation {
  const [mayBind, binds] = [possibleVariables(pattern.right), certainVariables(pattern.right)];
  const [before, after] = divide(
    conditions,
    (variable) => certainVariables(pattern.left).has(variable) || !mayBind.has(variable),
  );
  const left = context.translate(pattern.left, context, before);

  const own = conditionsOf(pattern.condition, mayBind);
  const isOfRight = ({ expression }: Condition) =>
    !isVolatile(expression) &&
    [...expressionVariables(expression)].every(
      (variable) =>
        binds.has(variable) || (!left.variables.has(variable) && !isOuter(variable, context)),
    );
  const right = context.translate(
    pattern.right,
    { ...context, seeds: [left] },
    own.filter(isOfRight),
  );
  const across = own.filter((condition) => !isOfRight(condition));

  // Where !BOUND rejects every match, only the rows without one are of use.
  const rejection = after.find((condition) => {
    const variable = requiredUnbound(condition);
    return (
      variable &&
      binds.has(variable) &&
      !left.variables.has(variable) &&
      !isOuter(variable, context)
    );
  });
  const leftJoin = across.some(({ late }) => late) ? joinInTwoSteps : joinInOneStep;
  const joined = explained(
    leftJoin(left, right, rejection ? 'LEFT ANTI' : 'LEFT', across, context),
    {
      operator: rejection ? 'anti-join' : 'optional',
      detail: across.map(({ expression }) => expressionText(expression)).join(' && '),
      plans: [right.steps],
    },
  );
  return filter(
    joined,
    after.filter((condition) => condition !== rejection),
    context,
  );
}

function isOuter(variable: Variable, { parameters, holders }: Context): boolean {
  return parameters.has(variable) || holders.has(variable);
}

function joinInOneStep(
  left: Relation,
  right: Relation,
  kind: 'LEFT' | 'LEFT ANTI',
  conditions: Condition[],
  context: Context,
): Relation {
  const certain = new Set([...left.certain, ...right.certain]);
  const read = conditions.flatMap(({ expression }) =>
    parametersRead(expression, { certain }, context),
  );
  left = spread(left, [...parametersOf(right, context), ...read], context);
  const scope = scopeOf([left, right], context, (variable) => mergedColumn(left, right, variable));
  return join(left, right, kind, {
    equalities: equalitiesBetween(left, right, conditions, context),
    others: conditions.map(({ expression }) => `(${conditionSql(expression, scope)})`),
  });
}

/** No ON clause can hold an EXISTS or a random value. So the matches are found first, and then given to their rows. */
function joinInTwoSteps(
  left: Relation,
  right: Relation,
  kind: 'LEFT' | 'LEFT ANTI',
  conditions: Condition[],
  context: Context,
): Relation {
  const rows = numbered(
    spread(left, context.parameters.keys(), context),
    context.hidden('row'),
    context,
  );
  const equalities = equalitiesBetween(rows, right, conditions, context);
  return join(rows, filter(join(rows, right, 'INNER', { equalities }), conditions, context), kind);
}

/** https://www.w3.org/TR/sparql11-query/#defn_algMinus. What has an outer value is a constant, in no domain. */
export function translateMinus(
  pattern: Of<'minus'>,
  context: Context,
  conditions: Condition[],
): Relation {
  const [before, after] = divide(conditions, () => true);
  const own = context.translate(pattern.left, context, before);
  const right = context.translate(pattern.right, { ...context, seeds: [own] });
  const shared = sharedVariables(own, right).filter(
    (variable) => !context.parameters.has(variable),
  );
  const holders = shared.flatMap((variable) => context.holders.get(variable) ?? []);
  const left = spread(own, [...parametersOf(right, context), ...holders], context);

  const overlaps = shared.map((variable) => {
    const holder = context.holders.get(variable);
    const same = `l.${column(variable)} = r.${column(variable)}`;
    return holder ? `${same} AND l.${column(holder)} = ${UNBOUND}` : same;
  });
  const tests =
    shared.length === 1 ? { equalities: overlaps } : { others: [`(${overlaps.join(' OR ')})`] };
  const kept = shared.length === 0 ? own : join(left, right, 'LEFT ANTI', tests);
  const step = { operator: 'minus', detail: shared.join(' '), plans: [right.steps] };
  return filter(explained(kept, step), after, context);
}
