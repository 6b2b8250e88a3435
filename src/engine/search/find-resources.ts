/** A worker's side of a search box: the resources with a text that has all the words, the last as a prefix. */
import { knowledgeGraphs } from '../../olap/cube.js';
import { iri, iriValue, isIri, literalParts, type Term } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { matchQuads } from '../../store/match/match.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import type { Snapshot } from '../../store/snapshot.js';
import { Corpus, predicatesOf } from '../../store/text/corpus.js';
import { hitQuads } from '../../store/text/hit-quads.js';
import { isStringKind } from '../../store/text/text-layer.js';
import type { Phrase, TextQuery } from '../../store/text/text-query.js';
import { phrasesOf } from '../../store/text/words.js';
import { bestLabel, labelRank } from './labels.js';
import type { SearchRequest, SearchResult } from './search.js';
import { snippetOf } from './snippet.js';

interface Match {
  predicate: number;
  object: number;
  score: number;
}

function scopeOf(snapshot: Snapshot, { graph, cell }: SearchRequest): GraphScope {
  if (cell) return GraphScope.of(knowledgeGraphs(snapshot, cell), { merged: true });
  if (!graph) return GraphScope.UNION;
  if (graph === 'default') return GraphScope.DEFAULT;
  if (!snapshot.hasGraph(graph))
    throw new QuadcubeError('not-found', `There is no graph ${graph}.`);
  return GraphScope.of([snapshot.dictionary.fork().intern(graph)]);
}

/** By subject, its best match. A group of predicates is not even indexed unless those before it gave too few. */
function bestMatches(
  query: TextQuery,
  groups: number[][],
  limit: number,
  { tensor, dictionary }: Snapshot,
  scope: GraphScope,
): Map<number, Match> {
  const best = new Map<number, Match>();
  for (const group of limit > 0 ? groups : []) {
    const hits = new Corpus(group, tensor, dictionary).search(query);
    const { predicates, objects, scores } = hits;
    for (const { ranks, subjects } of hitQuads(hits, tensor, scope)) {
      for (const [row, rank] of ranks.entries()) {
        if (best.has(subjects[row])) continue;
        const score = Number(scores[rank].toPrecision(7));
        best.set(subjects[row], { predicate: predicates[rank], object: objects[rank], score });
        if (best.size === limit) return best;
      }
    }
  }
  return best;
}

function objectsOf(subject: number, predicate: number, { tensor }: Snapshot, scope: GraphScope) {
  const probe = { size: 1, subjects: Uint32Array.of(subject), predicates: predicate };
  const objects: number[] = [];
  for (const found of matchQuads(tensor, probe, scope, { objects: true }))
    objects.push(...found.objects);
  return objects;
}

const nameOf = (term: Term) => (isIri(term) ? iriValue(term) : term);

export function findResources(request: SearchRequest, snapshot: Snapshot): SearchResult[] {
  const { tensor, dictionary } = snapshot;
  const scope = scopeOf(snapshot, request);
  const phrases = phrasesOf(request.words).map((words, i, all): Phrase => ({
    words,
    isPrefix: i === all.length - 1,
  }));
  if (phrases.length === 0) return [];
  // The last word counts once more where it is whole, so that "Bern" comes before "Bernau".
  const whole = { ...phrases.at(-1)!, isPrefix: false };
  const query = { required: phrases, optional: [whole], excluded: [] };

  const [labels, others]: number[][] = [[], []];
  for (const predicate of predicatesOf(tensor))
    (labelRank(dictionary.term(predicate)) >= 0 ? labels : others).push(predicate);
  const best = bestMatches(query, [labels, others], request.limit, snapshot, scope);

  const type = dictionary.find(iri(rdf.type));
  return Array.from(best, ([subject, { predicate, object, score }]) => {
    const names = labels.flatMap((property) =>
      objectsOf(subject, property, snapshot, scope)
        .filter((id) => isStringKind(dictionary.kind(id)))
        .map((id) => ({ property: dictionary.term(property), literal: dictionary.term(id) })),
    );
    const label = bestLabel(names, request.lang);
    const types = dictionary.terms(objectsOf(subject, type, snapshot, scope));
    return {
      resource: nameOf(dictionary.term(subject)),
      ...(label !== undefined && { label }),
      types: types.filter(isIri).map(iriValue).sort(),
      property: nameOf(dictionary.term(predicate)),
      ...snippetOf(literalParts(dictionary.term(object)).lexical, phrases),
      score,
    };
  });
}
