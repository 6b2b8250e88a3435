/**
 * A path in the union of all graphs, with one solution for each way along it. A pattern outside GRAPH
 * stands alone only where no named graph has such triples, so it is the same if the default graph is the union.
 */
import type { Path } from '../../sparql/algebra/algebra.js';
import { Kind } from '../../rdf/kind.js';
import { checkBudget } from '../../runtime/budget.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { reach, type Links } from '../cube/links.js';
import { follow, linksFrom } from '../definition/follow.js';
import { localName } from '../definition/keys.js';
import { hasPart, mayStay, pathText } from './patterns/expressions.js';
import type { Names } from './names.js';
import { leadingFrom, onlyGraph, placementOf, predicateIds, type Placement } from './placement.js';
import { distinct, inexpressible, inGraph, subquery, union, type Lines } from './syntax.js';

export interface Start {
  variable: string;
  /** All that the variable may be bound to. */
  nodes: Uint32Array;
  /** A pattern that binds the variable to those, and maybe to more. */
  pattern?: () => Lines;
  /** A variable for a graph, if that one has all of the node's triples of the predicate. */
  graphOf?: (predicate: number) => string | undefined;
}

const MOST_UNROLLED = 32;

export function walk(names: Names, start: Start, path: Path, end: string, back = false): Lines {
  const { snapshot } = names;
  const [subject, object] = back ? [end, start.variable] : [start.variable, end];
  switch (path.type) {
    case 'link': {
      const predicate = snapshot.dictionary.find(path.predicate);
      const triple = `${subject} ${pathText(names, path)} ${object}`;
      const graph = !back && start.graphOf?.(predicate);
      if (graph) return [inGraph(graph, triple)];
      return once(
        names,
        placementOf(snapshot, [predicate], leadingFrom(snapshot, start.nodes, back)),
        triple,
        [subject, object],
      );
    }
    case 'negated': {
      const property = names.variable('property');
      const placement = placementOf(
        snapshot,
        snapshot.tensor.predicates,
        leadingFrom(snapshot, start.nodes, back),
      );
      const triples = once(names, placement, `${subject} ${property} ${object}`, [
        subject,
        property,
        object,
      ]);
      return [
        ...triples,
        `FILTER(${property} NOT IN (${path.predicates.map(names.term).join(', ')}))`,
      ];
    }
    case 'inverse':
      return walk(names, start, path.path, end, !back);
    case 'alternative':
      return union(path.paths.map((branch) => walk(names, start, branch, end, back)));
    case 'sequence': {
      const [first, ...paths] = back ? path.paths.toReversed() : path.paths;
      if (paths.length === 0) return walk(names, start, first, end, back);
      const variable = names.variable(first.type === 'link' ? localName(first.predicate) : 'node');
      const nodes = follow(snapshot, first, start.nodes, back).ids.filter(Boolean);
      const pattern = () => [
        ...(start.pattern?.() ?? []),
        ...walk(names, { ...start, graphOf: undefined }, first, variable, back),
      ];
      const rest: Path = { type: 'sequence', paths: back ? paths.toReversed() : paths };
      return [
        ...walk(names, start, first, variable, back),
        ...walk(names, { variable, nodes, pattern }, rest, end, back),
      ];
    }
    default:
      return repeated(names, start, path, end, back);
  }
}

/** Each triple once, whichever graphs have it. */
function once(names: Names, placement: Placement, triple: string, variables: string[]): Lines {
  const only = onlyGraph(placement);
  if (only === DEFAULT_GRAPH) return [inGraph(undefined, triple)];
  if (only !== undefined && names.snapshot.dictionary.kind(only) === Kind.Iri)
    return [inGraph(names.id(only), triple)];
  const named = [inGraph(names.variable('graph'), triple)];
  if (placement.graphs.has(DEFAULT_GRAPH))
    return distinct(variables, union([[inGraph(undefined, triple)], named]));
  return placement.repeats ? distinct(variables, named) : named;
}

/** SPARQL repeats a step only within one graph. Across several, it is written out as often as the data needs. */
function repeated(
  names: Names,
  start: Start,
  path: Path & { path: Path },
  end: string,
  back: boolean,
): Lines {
  const { snapshot } = names;
  const { variable: from } = start;
  const step = path.path;
  const starts = TupleIndex.of(start.nodes).column();
  const links = linksFrom(snapshot, step, starts, { back });
  const nodes = reach(starts, links);
  const stepFrom = (variable: string, to: string) =>
    walk(names, { variable, nodes }, step, to, back);
  const graph = onlyGraph(placementOf(snapshot, predicateIds(snapshot, step)));
  const isUnnamed = graph !== undefined && snapshot.dictionary.kind(graph) === Kind.BlankNode;

  let moves: Lines;
  if (path.type === 'zero-or-one') moves = stepFrom(from, end);
  else if (graph === undefined || isUnnamed || hasPart(step, mayStay)) {
    moves = unroll(names, from, end, depthOf(starts, links), stepFrom);
  } else {
    const text = pathText(names, { type: 'one-or-more', path: step });
    moves = [
      inGraph(
        graph === DEFAULT_GRAPH ? undefined : names.id(graph),
        back ? `${end} ${text} ${from}` : `${from} ${text} ${end}`,
      ),
    ];
  }
  if (!mayStay(path)) return distinct([from, end], moves);
  const stays = subquery({
    columns: [from, `(${from} AS ${end})`],
    where: start.pattern?.() ?? anyNode(names, from),
  });
  return distinct([from, end], union([stays, moves]));
}

/** From one step up to `depth` steps. */
function unroll(
  names: Names,
  from: string,
  to: string,
  depth: number,
  step: (from: string, to: string) => Lines,
): Lines {
  checkDepth(depth);
  if (depth <= 1) return step(from, to);
  const next = names.variable('node');
  // Without DISTINCT, the ways through a cycle would multiply with each step.
  const rest = distinct([next, to], unroll(names, next, to, depth - 1, step));
  return union([step(from, to), [...step(from, next), ...rest]]);
}

export function checkDepth(depth: number): void {
  if (depth <= MOST_UNROLLED) return;
  throw inexpressible(
    `a path with * or + runs through several graphs, for more than ${MOST_UNROLLED} steps`,
  );
}

/** The most steps that the shortest way from a start to any node has. */
function depthOf(starts: Uint32Array, links: Links): number {
  let deepest = 0;
  for (const start of starts) {
    checkBudget();
    const depths = new Map(Array.from(links.from(start), (node) => [node, 1]));
    for (const [node, depth] of depths) {
      deepest = Math.max(deepest, depth);
      for (const next of links.from(node)) if (!depths.has(next)) depths.set(next, depth + 1);
    }
  }
  return deepest;
}

function anyNode(names: Names, node: string): Lines {
  const [graph, property, other] = ['graph', 'property', 'other'].map((name) =>
    names.variable(name),
  );
  const triples = [`${node} ${property} ${other}`, `${other} ${property} ${node}`];
  return union(
    triples.flatMap((triple) => [[inGraph(undefined, triple)], [inGraph(graph, triple)]]),
  );
}
