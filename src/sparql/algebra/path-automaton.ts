/** A path as Glushkov's automaton, whose states are the path's predicates. */
import type { Term } from '../../rdf/term.js';
import type { Path } from './algebra.js';

/** A triple to follow, and the edges that may be taken after it. */
interface Linked<Edge> {
  next: Edge[];
}

export interface Automaton<Edge> {
  first: Edge[];
  last: Edge[];
  matchesEmpty: boolean;
}

export function automatonOf<Edge extends Linked<Edge>>(
  path: Path,
  backward: boolean,
  newEdge: (predicates: Term[], negated: boolean, backward: boolean) => Edge,
): Automaton<Edge> {
  const compile = (part: Path) => automatonOf(part, backward, newEdge);
  switch (path.type) {
    case 'link':
    case 'negated': {
      const predicates = path.type === 'link' ? [path.predicate] : path.predicates;
      const edge = newEdge(predicates, path.type === 'negated', backward);
      return { first: [edge], last: [edge], matchesEmpty: false };
    }
    case 'inverse':
      return automatonOf(path.path, !backward, newEdge);
    case 'alternative':
      return path.paths.map(compile).reduce(either);
    case 'sequence':
      return (backward ? path.paths.toReversed() : path.paths)
        .map(compile)
        .reduce(oneAfterTheOther);
    default: {
      const inner = compile(path.path);
      if (path.type !== 'zero-or-one') link(inner, inner);
      return { ...inner, matchesEmpty: inner.matchesEmpty || path.type !== 'one-or-more' };
    }
  }
}

function link<Edge extends Linked<Edge>>(from: Automaton<Edge>, to: Automaton<Edge>): void {
  for (const edge of from.last) edge.next = [...new Set([...edge.next, ...to.first])];
}

function either<Edge>(a: Automaton<Edge>, b: Automaton<Edge>): Automaton<Edge> {
  return {
    first: [...a.first, ...b.first],
    last: [...a.last, ...b.last],
    matchesEmpty: a.matchesEmpty || b.matchesEmpty,
  };
}

function oneAfterTheOther<Edge extends Linked<Edge>>(
  a: Automaton<Edge>,
  b: Automaton<Edge>,
): Automaton<Edge> {
  link(a, b);
  return {
    first: a.matchesEmpty ? [...a.first, ...b.first] : a.first,
    last: b.matchesEmpty ? [...a.last, ...b.last] : b.last,
    matchesEmpty: a.matchesEmpty && b.matchesEmpty,
  };
}

/**
 * Whether the path leads from a constant that is not in the graph to itself. A sequence does not,
 * since its midpoint is a variable.
 */
export function leadsAbsentTermToItself(path: Path): boolean {
  if (path.type === 'inverse' || path.type === 'one-or-more')
    return leadsAbsentTermToItself(path.path);
  if (path.type === 'alternative') return path.paths.some(leadsAbsentTermToItself);
  return path.type === 'zero-or-more' || path.type === 'zero-or-one';
}
