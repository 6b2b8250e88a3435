/** The values that a measure aggregates, for each fact. */
import type { Expression, Variable } from '../../sparql/algebra/algebra.js';
import { expressionVariables } from '../../sparql/algebra/variables.js';
import type { Evaluation } from '../../sparql/expressions/evaluation.js';
import { compileRows } from '../../sparql/expressions/rows.js';
import { ValueCache } from '../../sparql/expressions/value-cache.js';
import { createFunctionContext } from '../../sparql/functions/functions.js';
import { gather, newIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import type { Snapshot } from '../../store/snapshot.js';
import { unknownName } from '../refusal.js';
import { combinations, listsOfPairs, numberIds, type Lists } from '../rows/lists.js';
import { Facts, pathOf, variableName, type Route } from './facts.js';
import { follow } from './follow.js';
import { parseExpression } from './fragments.js';
import { keysOf } from './keys.js';
import { placing, Problem, wrongDefinition } from './refusal.js';
import type { Definition, MeasureDefinition } from './schema.js';

/** Where a measure's values come from. A count of facts has a route without steps. */
export type Source =
  { route: Route } | { expression: Expression; variables: Record<Variable, Route> };

export const routesOf = (source: Source): Route[] =>
  'route' in source ? [source.route] : Object.values(source.variables);

/** `refusal` words a problem with one of the measure's keys. */
export function resolveMeasure(
  facts: Facts,
  { of, expression: text, with: bound = {} }: MeasureDefinition,
  refusal: (key: string[], problem: string) => Error,
  resolve = (path: string) => facts.route(path),
): Source {
  const at = <T>(key: string[], action: () => T) =>
    placing((problem) => refusal(key, problem), action);
  if (text === undefined)
    return { route: of === undefined ? { steps: [] } : at(['of'], () => resolve(of)) };

  const expression = at(['expression'], () => parseExpression(text, facts.prefixes));
  const used = expressionVariables(expression);
  const variables: Record<Variable, Route> = {};
  for (const [name, path] of Object.entries(bound)) {
    const variable: Variable = `?${name.replace(/^\?/, '')}`;
    if (!used.has(variable)) throw refusal(['with', name], `The expression has no ${variable}.`);
    variables[variable] = at(['with', name], () => resolve(path));
  }
  for (const variable of used) {
    variables[variable] ??= at(['expression'], () =>
      columnFor(facts, variable, Object.keys(variables)),
    );
  }
  return { expression, variables };
}

function columnFor(facts: Facts, variable: Variable, others: string[]): Route {
  const columns = facts.table?.columns ?? [];
  const names = columns.map(({ header }) => `?${variableName(header)}`);
  const exact = columns.find(({ header }) => `?${header}` === variable);
  const fitting = exact ? [exact] : columns.filter((_, i) => names[i] === variable);
  if (fitting.length === 1) return facts.columnRoute(fitting[0]);
  const problem =
    fitting.length === 0
      ? unknownName('variable', variable, [...others, ...names])
      : `${variable} could be any of the columns ${fitting.map(({ header }) => JSON.stringify(header)).join(', ')}.`;
  throw new Problem(`${problem} "with" gives a variable its path.`);
}

export function definedSource(
  facts: Facts,
  name: string,
  resolve?: (path: string) => Route,
): Source {
  const { definition } = facts;
  const refusal = (key: string[], problem: string) =>
    wrongDefinition(definition, ['measures', name, ...key], problem);
  return resolveMeasure(facts, definition.measures[name], refusal, resolve);
}

/** A link's value is its key, as the table's file had it. */
export function valuesAlong(facts: Facts, route: Route, nodes: Uint32Array): Lists {
  const values = follow(facts.snapshot, pathOf(route), nodes);
  if (!route.table) return values;
  const { numbers, distinct } = numberIds(values.ids);
  return {
    ...values,
    ids: gather(keysOf(facts.snapshot, facts.tables, distinct), numbers),
  };
}

/** `dictionary` is a fork, and takes the values that an expression computes. */
export function valuesOf(
  facts: Facts,
  source: Source,
  nodes: Uint32Array,
  dictionary: Dictionary,
): Lists {
  if ('route' in source) return valuesAlong(facts, source.route, nodes);
  const bound = Object.values(source.variables).map((route) => valuesAlong(facts, route, nodes));
  const { owners, columns } = combinations(bound, nodes.length);
  const names = Object.keys(source.variables) as Variable[];
  const results = evaluate(source.expression, names, columns, owners.length, dictionary);
  return listsOfPairs(owners, results, nodes.length);
}

export function evaluationIn(dictionary: Dictionary, variables: Variable[] = []): Evaluation {
  return {
    dictionary,
    values: new ValueCache(dictionary),
    functions: createFunctionContext(new Date()),
    solutionsNumbered: 0,
    slot: (variable) => variables.indexOf(variable),
  };
}

/** The expression's value in each row, or 0 for an error. */
export function evaluate(
  expression: Expression,
  variables: Variable[],
  columns: Uint32Array[],
  size: number,
  dictionary: Dictionary,
): Uint32Array {
  const evaluation = evaluationIn(dictionary, variables);
  return compileRows(
    expression,
    (value) => evaluation.values.idOf(value),
    evaluation,
  )({ size, columns });
}

/** Fact `i` has `values[starts[i] .. starts[i + 1])` of the defined measure `name`. */
export function measureValues(
  snapshot: Snapshot,
  definition: Definition,
  name: string,
  nodes: Uint32Array,
  dictionary: Dictionary,
): { starts: Uint32Array; values: Uint32Array } {
  const facts = new Facts(snapshot, definition);
  const { starts, ids } = valuesOf(facts, definedSource(facts, name), nodes, dictionary);
  if (starts) return { starts, values: ids };
  const ends = newIds(ids.length + 1);
  for (let i = 0; i < ids.length; i++) ends[i + 1] = ends[i] + Number(ids[i] !== 0);
  return { starts: ends, values: ids.filter((id) => id !== 0) };
}
