import { GraphScope } from '../../store/quads/graph-scope.js';
import {
  isVariable,
  type Operand,
  type Pattern,
  type Triple,
  type Variable,
} from '../algebra/algebra.js';
import { certainVariables, expressionVariables, possibleVariables } from '../algebra/variables.js';
import { conditionsOf, type Condition } from './conditions.js';
import type { ActiveGraph } from './plan.js';
import type { Planning } from './planning.js';

export interface QuadPattern<Graph = ActiveGraph> extends Triple {
  graph: Graph;
}

/** Patterns that may be joined in any order, and conditions on their result. */
export interface Conjunction<Graph = ActiveGraph> {
  quads: QuadPattern<Graph>[];
  others: Pattern[];
  conditions: Condition[];
}

export function variablesOf({ subject, predicate, object, graph }: QuadPattern): Variable[] {
  return [subject, predicate, object, graph.name ?? ''].filter(isVariable);
}

/** A constant that names no graph of the dataset gives a scope in which nothing matches. */
export function activeGraph(name: Operand, { dataset, dictionary }: Planning): ActiveGraph {
  if (isVariable(name)) return { scope: dataset.namedScope, name };
  const graph = dictionary.intern(name);
  return { scope: GraphScope.of(dataset.hasNamedGraph(graph) ? [graph] : []), name };
}

/** Opens nested groups and GRAPH blocks wherever that changes nothing, so that all are ordered together. */
export function flatten<Graph>(
  pattern: Pattern,
  graph: Graph,
  graphNamed: (name: Operand) => Graph,
  into: Conjunction<Graph> = { quads: [], others: [], conditions: [] },
): Conjunction<Graph> {
  if (pattern.type === 'bgp') {
    for (const triple of pattern.triples) into.quads.push({ ...triple, graph });
  } else if (pattern.type === 'join') {
    for (const input of pattern.inputs) flatten(input, graph, graphNamed, into);
  } else if (pattern.type === 'graph' && isPlain(pattern.input)) {
    flatten(pattern.input, graphNamed(pattern.name), graphNamed, into);
  } else if (pattern.type === 'filter' && isPlain(pattern)) {
    into.conditions.push(...conditionsOf(pattern.condition, possibleVariables(pattern.input)));
    flatten(pattern.input, graph, graphNamed, into);
  } else into.others.push(pattern);
  return into;
}

/** Whether it is just triple patterns, at least one, and conditions on nothing but their variables. */
export function isPlain(pattern: Pattern): boolean {
  if (pattern.type === 'bgp') return pattern.triples.length > 0;
  if (pattern.type === 'join') return pattern.inputs.length > 0 && pattern.inputs.every(isPlain);
  if (pattern.type !== 'filter' || !isPlain(pattern.input)) return false;
  const bound = certainVariables(pattern.input);
  return (
    [...expressionVariables(pattern.condition)].every((variable) => bound.has(variable)) &&
    conditionsOf(pattern.condition, bound).every(({ late }) => !late)
  );
}
