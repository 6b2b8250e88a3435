/** From the WHERE clause to the solution modifiers: sections 18.2.4 and 18.2.5, in their order. */
import type * as Tree from '@traqula/rules-sparql-1-1';
import type { Pattern, Select } from '../algebra.js';
import { filter, join } from '../build.js';
import { containsAggregate, Grouping, keyNames } from './grouping.js';
import { reject } from '../parse/parser.js';
import { namesInScope, type Scope } from './scope.js';
import { translateExpression, type GroupView } from './translate-expression.js';
import { translateValues } from './translate-values.js';

type Item = Tree.QuerySelect['variables'][number];

/** Counts beyond the safe integers are as good as endless. */
const count = (value: number): number => Math.min(value, Number.MAX_SAFE_INTEGER);

function isGrouped({ solutionModifiers }: Tree.Query, items: Item[], scope: Scope): boolean {
  const { group, having, order } = solutionModifiers;
  return (
    group !== undefined ||
    containsAggregate(
      [
        ...items.flatMap((item) => (item.type === 'pattern' ? item.expression : [])),
        ...(having?.having ?? []),
        ...(order?.orderDefs.map(({ expression }) => expression) ?? []),
      ],
      scope.translation.prologue,
    )
  );
}

/** The WHERE clause, grouped if need be, and the names in scope after it. */
function translateWhere(query: Tree.Query, items: Item[], projected: Set<string>, scope: Scope) {
  const { translation } = scope;
  const elements = query.where?.patterns ?? [];
  const names = namesInScope(elements);
  if (!isGrouped(query, items, scope))
    return { pattern: translation.group(elements, scope), names };

  if (items[0]?.type === 'wildcard') reject('SELECT * cannot be used with grouping', items[0]);
  const conditions = query.solutionModifiers.group?.groupings ?? [];
  const keys = new Set(keyNames(conditions));
  const usedAbove = new Set([...projected, ...namesInScope(query.values ? [query.values] : [])]);
  const variable = translation.apart(scope.variable, (n) => keys.has(n) || !usedAbove.has(n));
  const below = { translation, variable };
  const grouping = new Grouping(translation.group(elements, below), conditions, below, names);
  return { pattern: grouping.pattern, names: new Set(keys), grouping };
}

function rejectUngrouped(node: Tree.TermVariable): never {
  return reject(`?${node.value} is neither grouped by nor inside an aggregate`, node);
}

/** For any form of query. `projected` names the variables that the form needs. */
export function translateSelect(query: Tree.Query, projected: Set<string>, scope: Scope): Select {
  const items: Item[] = query.subType === 'select' ? query.variables : [];
  const { having, order, limitOffset } = query.solutionModifiers;
  const { pattern, names, grouping } = translateWhere(query, items, projected, scope);

  const view = (ungrouped: GroupView['variable']): GroupView | undefined =>
    grouping && {
      variable: (node) => (names.has(node.value) ? scope.variable(node.value) : ungrouped(node)),
      aggregate: (node) => grouping.aggregate(node),
    };
  const strict = view(rejectUngrouped);
  const sampling = view((node) => grouping!.sample(node.value));

  const conditions = (having?.having ?? []).map((c) => translateExpression(c, scope, sampling));
  let input: Pattern = filter(pattern, conditions);

  if (query.values) {
    input = join([input, translateValues(query.values, scope)]);
    for (const { value } of query.values.variables) names.add(value);
  }

  for (const item of items) {
    if (item.type === 'term') {
      strict?.variable(item);
      names.add(item.value);
    } else if (item.type === 'pattern') {
      const name = item.variable.value;
      const expression = translateExpression(item.expression, scope, strict);
      if (names.has(name)) {
        reject(`SELECT cannot assign ?${name}, which is already in scope`, item.variable);
      }
      names.add(name);
      input = { type: 'extend', input, variable: scope.variable(name), expression };
    }
  }

  return {
    type: 'select',
    input,
    order: (order?.orderDefs ?? []).map(({ expression, descending }) => ({
      expression: translateExpression(expression, scope, sampling),
      descending,
    })),
    variables: [...projected].map(scope.variable),
    distinct: query.subType === 'select' && query.distinct === true,
    offset: count(limitOffset?.offset ?? 0),
    ...(limitOffset?.limit !== undefined && { limit: count(limitOffset.limit) }),
  };
}

export function translateSubquery(query: Tree.QuerySelect, outer: Scope): Select {
  const { translation } = outer;
  const projected = namesInScope([query]);
  const variable = translation.apart(outer.variable, (name) => projected.has(name));
  return translateSelect(query, projected, { translation, variable });
}
