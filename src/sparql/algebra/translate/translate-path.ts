/** https://www.w3.org/TR/sparql11-query/#sparqlTranslatePathExpressions */
import type * as Tree from '@traqula/rules-sparql-1-1';
import type { Operand, Path, Pattern } from '../algebra.js';
import { call, filter, join, reference, union } from '../build.js';
import type { Prologue } from '../prologue.js';
import type { Translation } from './scope.js';

const UNARY = {
  '^': 'inverse',
  '*': 'zero-or-more',
  '+': 'one-or-more',
  '?': 'zero-or-one',
} as const;

function translateNegated({ items: [set] }: Tree.PathNegated, prologue: Prologue): Path {
  const members = set.subType === '|' ? set.items : [set];
  const forward = members.flatMap((member) => (member.type === 'term' ? member : []));
  const backward = members.flatMap((member) => (member.type === 'term' ? [] : member.items));
  const negated = (iris: Tree.TermIri[]): Path => ({
    type: 'negated',
    predicates: iris.map((node) => prologue.term(node)),
  });
  if (backward.length === 0) return negated(forward);
  const inverse: Path = { type: 'inverse', path: negated(backward) };
  return forward.length > 0 ? { type: 'alternative', paths: [negated(forward), inverse] } : inverse;
}

export function translatePath(node: Tree.Path, prologue: Prologue): Path {
  switch (node.subType) {
    case 'namedNode':
      return { type: 'link', predicate: prologue.term(node) };
    case '!':
      return translateNegated(node, prologue);
    case '/':
    case '|':
      return {
        type: node.subType === '/' ? 'sequence' : 'alternative',
        paths: node.items.map((item) => translatePath(item, prologue)),
      };
    default:
      return { type: UNARY[node.subType], path: translatePath(node.items[0], prologue) };
  }
}

/** Turns all of a path that has a fixed length into ordinary patterns. */
export function lowerPath(
  subject: Operand,
  path: Path,
  object: Operand,
  translation: Translation,
): Pattern {
  switch (path.type) {
    case 'link':
      return { type: 'bgp', triples: [{ subject, predicate: path.predicate, object }] };
    case 'inverse':
      return lowerPath(object, path.path, subject, translation);
    case 'alternative':
      return union(path.paths.map((branch) => lowerPath(subject, branch, object, translation)));
    case 'sequence': {
      const stops = [subject, ...path.paths.slice(1).map(() => translation.hidden('via')), object];
      return join(
        path.paths.map((step, i) => lowerPath(stops[i], step, stops[i + 1], translation)),
      );
    }
    case 'negated': {
      const predicate = translation.hidden('predicate');
      return filter(
        { type: 'bgp', triples: [{ subject, predicate, object }] },
        path.predicates.map((term) => call('!=', reference(predicate), { type: 'term', term })),
      );
    }
    default:
      return { type: 'path', subject, path, object };
  }
}
