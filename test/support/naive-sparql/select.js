/** Sections 18.2.4 and 18.2.5: grouping, SELECT expressions and the solution modifiers. */
import { evaluateExpression, evaluateForBinding, holds, keyOf } from './expressions.js';
import { extend, join, matchGroup, matchValues } from './patterns.js';
import { compareForOrder, nodesOf, Undecided } from './terms.js';

const variablesAmong = (nodes) =>
  nodes.flatMap((node) => {
    if (node.termType === 'Quad') return variablesAmong(nodesOf(node));
    return node.termType === 'Variable' ? node.value : [];
  });

const valuesNames = (rows = []) => rows.flatMap(Object.keys).map((name) => name.slice(1));

/** Section 18.2.1, with repetitions. */
export function namesInScope(node) {
  switch (node.type) {
    case 'bgp':
      return variablesAmong(node.triples.flatMap((t) => [t.subject, t.predicate, t.object]));
    case 'filter':
    case 'minus':
      return [];
    case 'bind':
      return [node.variable.value];
    case 'values':
      return valuesNames(node.values);
    case 'query':
      return !node.variables || node.variables[0].termType === 'Wildcard'
        ? [...node.where.flatMap(namesInScope), ...valuesNames(node.values)]
        : node.variables.map((item) => (item.variable ?? item).value);
    default:
      return [...variablesAmong([node.name ?? {}]), ...node.patterns.flatMap(namesInScope)];
  }
}

const hasAggregate = (node) =>
  node?.type === 'aggregate' || !!node?.args?.flat().some(hasAggregate);

function isGrouped({ group, variables = [], having = [], order = [] }) {
  const expressions = [...variables, ...order].map(({ expression }) => expression);
  return Boolean(group) || [...expressions, ...having].some(hasAggregate);
}

/** One row for each group. A row is a solution, and the context for expressions over it. */
function groupRows(conditions = [], solutions, context) {
  const newRow = (solution) => ({ solution, context: { ...context, members: [] } });
  const rows = new Map(conditions.length === 0 ? [['[]', newRow({})]] : []);
  for (let member of solutions) {
    let solution = {};
    const key = conditions.map(({ expression, variable }) => {
      const term = evaluateForBinding(expression, member, context);
      if (variable) member = extend(member, variable, term, context);
      const name = variable?.value ?? variablesAmong([expression])[0];
      if (name in member) solution = { ...solution, [name]: term };
      return term;
    });
    const id = JSON.stringify(key);
    if (!rows.has(id)) rows.set(id, newRow(solution));
    rows.get(id).context.members.push(member);
  }
  return [...rows.values()];
}

function unorderedRows(query, context, evaluateAlias) {
  const solutions = matchGroup(query.where, context);
  const table = query.values ? matchValues(query.values, context) : [{}];
  const rows = isGrouped(query)
    ? groupRows(query.group, solutions, context)
    : solutions.map((solution) => ({ solution, context }));
  const aliases = (query.variables ?? []).filter((item) => item.expression);
  return rows
    .filter((row) => (query.having ?? []).every((test) => holds(test, row.solution, row.context)))
    .flatMap((row) => join([row.solution], table).map((solution) => ({ ...row, solution })))
    .map(({ solution, context }) => {
      for (const { variable, expression } of aliases) {
        solution = extend(
          solution,
          variable,
          evaluateAlias(expression, solution, context),
          context,
        );
      }
      return { solution, context };
    });
}

/** Solutions in runs that tie. Where the order of any two is left open, all are one run. */
function sortIntoRuns(rows, order = []) {
  const compare = (a, b) => {
    for (const [i, { descending }] of order.entries()) {
      const sign = compareForOrder(a.keys[i], b.keys[i]);
      if (sign !== 0) return sign && (descending ? -sign : sign);
    }
    return 0;
  };
  const keyed = rows.map(({ solution, context }) => ({
    solution,
    keys: order.map(({ expression }) => evaluateExpression(expression, solution, context)),
  }));
  const kinds = [...new Map(keyed.map((row) => [JSON.stringify(row.keys), row])).values()];
  if (kinds.some((a) => kinds.some((b) => compare(a, b) === undefined))) {
    return [rows.map(({ solution }) => solution)];
  }
  const runs = [];
  for (const [i, row] of keyed.sort(compare).entries()) {
    if (i === 0 || compare(keyed[i - 1], row) !== 0) runs.push([]);
    runs.at(-1).push(row.solution);
  }
  return runs;
}

function slice(runs, offset = 0, limit = Infinity) {
  let start = 0;
  return runs.map((run) => {
    const kept = run.slice(Math.max(0, offset - start), Math.max(0, offset + limit - start));
    start += run.length;
    if (kept.length > 0 && kept.length < run.length && new Set(run.map(keyOf)).size > 1) {
      throw new Undecided('LIMIT or OFFSET cuts through solutions in no certain order');
    }
    return kept;
  });
}

const restrict = (solution, names) =>
  Object.fromEntries(Object.entries(solution).filter(([name]) => names.includes(name)));

/** The solutions of any form of query, in runs whose inner order is free. */
export function evaluateRuns(query, context, evaluateAlias) {
  const names = namesInScope(query);
  const seen = new Set();
  const isFirst = (solution) => !seen.has(keyOf(solution)) && seen.add(keyOf(solution));
  const runs = sortIntoRuns(unorderedRows(query, context, evaluateAlias), query.order)
    .map((run) => run.map((solution) => restrict(solution, names)))
    .map((run) => (query.distinct ? run.filter(isFirst) : run));
  return slice(runs, query.offset, query.limit);
}

/** Substitution reaches only the variables that a subquery projects. */
export function evaluateSubquery(query, context) {
  const substituted = restrict(context.substituted, namesInScope(query));
  return evaluateRuns(query, { ...context, substituted }, evaluateForBinding).flat();
}
