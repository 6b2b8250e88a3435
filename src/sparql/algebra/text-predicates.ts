/** Where a pattern uses the vocabulary of Jena's text search. */
import { iri, type Term } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { isVariable, type Expression, type Path, type Pattern, type Variable } from './algebra.js';
import { childrenOf, inputsOf, remembered } from './variables.js';

const NAMESPACE = '<http://jena.apache.org/text#';
export const TEXT_QUERY: Term = `${NAMESPACE}query>`;
const LIST_LINKS = [rdf.first, rdf.rest].map(iri);

export function searchesText(pattern: Pattern): boolean {
  const nodes = new Set<Pattern | Expression>([pattern]);
  for (const node of nodes) {
    if (node.type === 'bgp' && node.triples.some(({ predicate }) => predicate === TEXT_QUERY))
      return true;
    for (const child of childrenOf(node)) nodes.add(child);
  }
  return false;
}

/** The variables on the right of each `text:query` in the pattern. */
export const searchVariables = remembered((pattern): ReadonlySet<Variable> => {
  if (pattern.type !== 'bgp')
    return new Set(inputsOf(pattern).flatMap((input) => [...searchVariables(input)]));
  const { triples } = pattern;
  const calls = triples.filter(({ predicate }) => predicate === TEXT_QUERY);
  const nodes = new Set(calls.map(({ object }) => object));
  for (const node of nodes)
    for (const { subject, predicate, object } of triples)
      if (subject === node && LIST_LINKS.includes(predicate)) nodes.add(object);
  return new Set([...nodes].filter(isVariable));
});

/** For the predicates that look like a search, but are matched in the data as any other. */
export function textWarnings(pattern: Pattern): Warning[] {
  const predicates =
    pattern.type === 'bgp'
      ? pattern.triples.map(({ predicate }) => predicate).filter((one) => one !== TEXT_QUERY)
      : pattern.type === 'path'
        ? linksOf(pattern.path)
        : [];
  const message =
    'Only text:query searches, and not inside a path. This predicate was looked for in the data.';
  return predicates
    .filter((predicate) => predicate.startsWith(NAMESPACE))
    .map((example) => ({ code: 'unknown-text-predicate', message, count: 1, example }));
}

function linksOf(path: Path): Term[] {
  if (path.type === 'link') return [path.predicate];
  if (path.type === 'negated') return [];
  return ('paths' in path ? path.paths : [path.path]).flatMap(linksOf);
}
