/** How many solutions a pattern has: exact for one triple pattern, and by the textbook for the rest. */
import { repeat } from '../../../runtime/memory/buffers.js';
import { GraphScope } from '../../../store/quads/graph-scope.js';
import { matchQuads } from '../../../store/match/match.js';
import {
  isOpenTripleTerm,
  isVariable,
  type Expression,
  type Operand,
  type Path,
  type Pattern,
  type Triple,
  type Variable,
} from '../../algebra/algebra.js';
import { certainVariables, inputsOf } from '../../algebra/variables.js';
import { isCall } from '../conditions.js';
import type { ActiveGraph } from '../plan.js';
import type { Planning } from '../planning.js';
import { computedVariables } from '../rewrites/correlation.js';
import { withCounts, type Estimate } from './value-counts.js';

export type { Estimate };

/** The most rows that an estimate sifts. Counting those in one graph means looking at each. */
const MOST_SIFTED = 4096;

export const ONE_ROW: Estimate = { rows: 1, distinct: new Map() };

/** The rows of a join, on the assumption that the rarer side's values all occur on the other. */
export function joinedRows(a: Estimate, b: Estimate): number {
  let largest = 1;
  let others = 1;
  let graphs = 1;
  let isConnected = false;
  for (const [variable, count] of b.distinct) {
    const own = a.distinct.get(variable);
    if (own === undefined) continue;
    const values = Math.max(count, Math.min(own, a.rows), 1);
    if (variable === b.graph) graphs = values;
    else {
      isConnected = true;
      others *= Math.min(largest, values);
      largest = Math.max(largest, values);
    }
  }
  // Several shared variables are seldom independent, so those after the first count for less.
  const rows = Math.min(1e30, (a.rows * b.rows) / largest / Math.sqrt(others));
  // What a graph says of a resource tends to be in the graph that mentions it.
  return isConnected ? Math.max(rows / Math.sqrt(graphs), Math.min(rows, a.rows)) : rows / graphs;
}

export function joined(a: Estimate, b: Estimate): Estimate {
  const fewer: [Variable, number][] = [];
  for (const [variable, count] of b.distinct) {
    fewer.push([variable, Math.min(count, a.distinct.get(variable) ?? Infinity)]);
  }
  return { rows: joinedRows(a, b), distinct: withCounts(a.distinct, fewer) };
}

export function selectivity(condition: Expression): number {
  if (condition.type !== 'call') return 0.5;
  if (condition.name === '!=') return 0.95;
  return condition.name === '=' || condition.name === 'sameterm' ? 0.1 : 0.4;
}

/** Two variables that must be equal leave as few solutions as a join on them. */
function shareOf({ distinct }: Estimate, condition: Expression): number {
  if (!isCall(condition, '=', 'sameterm')) return selectivity(condition);
  const counts = condition.operands.map((one) =>
    one.type === 'variable' ? distinct.get(one.variable) : undefined,
  );
  return counts[0] && counts[1] ? 1 / Math.max(counts[0], counts[1], 1) : selectivity(condition);
}

export function estimateTriple(
  { subject, predicate, object }: Triple,
  graph: ActiveGraph,
  planning: Planning,
): Estimate {
  const { tensor, options } = planning;
  const constant = (operand: Operand) =>
    isVariable(operand) || isOpenTripleTerm(operand)
      ? undefined
      : repeat(planning.constant(operand).id, 1);
  const [subjects, objects, predicates] = [
    constant(subject),
    constant(object),
    constant(predicate)?.[0],
  ];
  const slice =
    predicates === undefined
      ? undefined
      : (tensor.slice(predicates) ?? tensor.delta.sliceDeltas.get(predicates)?.slice);

  const count = (scope: GraphScope) => {
    let rows = 0;
    for (const { size } of matchQuads(
      tensor,
      { size: 1, subjects, predicates, objects },
      scope,
      {},
    ))
      rows += size;
    return rows;
  };
  let rows = predicates === undefined ? tensor.size : (slice?.size ?? 0);
  if (subjects || objects) rows = count(GraphScope.ALL);
  const { only } = graph.scope;
  if (slice?.onlyGraph !== undefined) rows = graph.scope.has(slice.onlyGraph) ? rows : 0;
  else if (only !== undefined && rows > 0 && tensor.graphSize(only) < tensor.size) {
    rows =
      rows <= MOST_SIFTED
        ? count(graph.scope)
        : Math.max(1, (rows * tensor.graphSize(only)) / tensor.size);
  }
  rows = options.distortCount?.(rows, { subject, predicate, object }) ?? rows;

  const distinct = new Map<Variable, number>();
  const note = (operand: Operand | undefined, count: number) => {
    if (operand && isVariable(operand)) distinct.set(operand, Math.min(rows, count));
  };
  note(graph.name, tensor.data.graphs.length);
  note(predicate, tensor.predicates.length);
  note(object, subjects ? rows : (slice?.distinctObjects ?? rows / 2));
  note(subject, objects ? rows : (slice?.distinctSubjects ?? rows / 5));
  return { rows, distinct, graph: graph.name && isVariable(graph.name) ? graph.name : undefined };
}

export function estimatePattern(
  pattern: Pattern,
  graph: ActiveGraph,
  planning: Planning,
): Estimate {
  let estimate = planning.estimates.get(pattern);
  if (!estimate) {
    const { rows, distinct } = estimateAnew(pattern, graph, planning);
    const counts = [...certainVariables(pattern), ...computedVariables(pattern)].map(
      (v) => [v, Math.min(rows, distinct.get(v) ?? rows)] as const,
    );
    planning.estimates.set(pattern, (estimate = { rows, distinct: new Map(counts) }));
  }
  return estimate;
}

function estimateAnew(pattern: Pattern, graph: ActiveGraph, planning: Planning): Estimate {
  const rowsOnly = (rows: number) => ({ ...ONE_ROW, rows });
  if (pattern.type === 'graph') {
    const { name } = pattern;
    const scope = isVariable(name)
      ? GraphScope.NAMED
      : GraphScope.of([planning.dictionary.intern(name)]);
    return estimatePattern(pattern.input, { scope, name }, planning);
  }
  const inputs = inputsOf(pattern).map((input) => estimatePattern(input, graph, planning));
  const [first] = inputs;
  switch (pattern.type) {
    case 'bgp':
      return pattern.triples
        .map((triple) => estimateTriple(triple, graph, planning))
        .reduce(joined, ONE_ROW);
    case 'path': {
      const edges = 1 + edgesOf(pattern.path, planning);
      const free = [pattern.subject, pattern.object].filter(isVariable);
      const distinct = new Map(free.map((variable) => [variable, edges]));
      return { rows: [1, Math.sqrt(edges), 8 * edges][free.length], distinct };
    }
    case 'join':
      return inputs.reduce(joined);
    case 'union': {
      const sum = (count: (input: Estimate) => number) =>
        inputs.reduce((n, input) => n + count(input), 0);
      const counts = [...first.distinct].map(
        ([v]) => [v, sum((input) => input.distinct.get(v) ?? 0)] as const,
      );
      return { rows: sum((input) => input.rows), distinct: new Map(counts) };
    }
    case 'left-join':
    case 'lateral':
      return { ...first, rows: Math.max(first.rows, joinedRows(first, inputs[1])) };
    case 'filter':
      return { ...first, rows: first.rows * shareOf(first, pattern.condition) };
    case 'values':
      return rowsOnly(pattern.rows.length);
    case 'group':
      return { ...first, rows: groupCount(first, pattern.keys) };
    case 'select':
      return {
        ...first,
        rows: Math.min(
          pattern.distinct ? groupCount(first, pattern.variables) : first.rows,
          pattern.limit ?? Infinity,
        ),
      };
    case 'service':
      return rowsOnly(1);
    default:
      return first;
  }
}

export function groupCount({ rows, distinct }: Estimate, keys: Variable[]): number {
  return keys.length === 0
    ? 1
    : Math.min(
        rows,
        keys.reduce((groups, key) => groups * (distinct.get(key) ?? rows), 1),
      );
}

function edgesOf(path: Path, planning: Planning): number {
  const { tensor, dictionary } = planning;
  if (path.type === 'link') return tensor.slice(dictionary.find(path.predicate))?.size ?? 0;
  if (path.type === 'negated') return tensor.size;
  return ('paths' in path ? path.paths : [path.path]).reduce(
    (sum, part) => sum + edgesOf(part, planning),
    0,
  );
}
