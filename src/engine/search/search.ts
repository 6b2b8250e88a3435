/** What a search box asks, and what it gets. */
import type { Term } from '../../rdf/term.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { graphName, graphTerm } from '../graph-term.js';

export interface SearchOptions {
  /** How many resources to give: 10 by default, and at most 1,000. */
  limit?: number;
  /** The language tag of the labels to prefer. */
  lang?: string;
  /** Searches only this graph: an IRI, or `default`. By default, all graphs. */
  graph?: string;
  /** The IRI of a cell, whose knowledge is searched instead. */
  cell?: string;
  signal?: AbortSignal;
  /** In seconds. None by default. */
  timeout?: number;
}

export interface SearchResult {
  /** An IRI, or a blank node as `_:label`. */
  resource: string;
  /** Absent if it has none. */
  label?: string;
  types: string[];
  /** The property whose text matched. */
  property: string;
  /** That text, or the part around the first match. It is plain text, not HTML. */
  snippet: string;
  /** Where the matching words start and end in the snippet, in UTF-16 units. */
  highlights: [start: number, end: number][];
  /** BM25. Labels and other texts are scored apart. */
  score: number;
}

export interface SearchRequest {
  words: string;
  limit: number;
  lang?: string;
  /** An IRI, or the word `default`. */
  graph?: Term;
  cell?: Term;
}

const MOST_RESULTS = 1000;

export function searchRequest(
  words: string,
  { limit = 10, lang, graph, cell }: SearchOptions,
): SearchRequest {
  if (typeof words !== 'string')
    throw new QuadcubeError('invalid', 'The words to search for must be a string.');
  if (!Number.isInteger(limit) || limit < 0 || limit > MOST_RESULTS) {
    const problem = `The limit of a search is a whole number up to ${MOST_RESULTS}.`;
    throw new QuadcubeError('invalid', `${problem} For more results, use text:query in SPARQL.`);
  }
  if (graph !== undefined && cell !== undefined)
    throw new QuadcubeError('invalid', 'Name a graph or a cell to search, not both.');
  return {
    words,
    limit,
    lang: lang?.toLowerCase(),
    graph: graph === undefined ? undefined : graphName(graph),
    cell: cell === undefined ? undefined : graphTerm(cell),
  };
}
