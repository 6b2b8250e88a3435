import type { Term } from '../terms/term.js';
import { datasetPath, request } from './request.js';

export const TSV = 'text/tab-separated-values';

export interface Operation {
  dataset: string;
  text: string;
  search?: Record<string, string>;
}

const GAP = String.raw`(?:\s|#.*(?!.))`;
const DECLARATION = String.raw`(?:BASE|PREFIX${GAP}*[^\s:#]*:)${GAP}*<[^>]*>|VERSION${GAP}*["'][^"']*["']`;
const FIRST_KEYWORD = new RegExp(`^(?:${GAP}|${DECLARATION})*([a-z]*)`, 'i');
const UPDATE = /^(INSERT|DELETE|WITH|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY)/;

/** The keyword after the prologue, in capitals. */
export const formOf = (text: string) => FIRST_KEYWORD.exec(text)![1].toUpperCase();

export const isUpdate = (text: string) => UPDATE.test(formOf(text));

/** Asks for a row to a line, which can be shown as it arrives and parsed only once it is in view. */
export function send(
  { dataset, text, search }: Operation,
  signal?: AbortSignal,
  headers?: Record<string, string>,
): Promise<Response> {
  return request(datasetPath(dataset, '/sparql'), {
    method: 'POST',
    search,
    headers: {
      'Content-Type': `application/sparql-${isUpdate(text) ? 'update' : 'query'}`,
      Accept: `${TSV}, application/n-triples`,
      ...headers,
    },
    body: text,
    signal,
  });
}

/** With these, a query means the same under any setting of the server. */
export const AS_STORED = { 'union-default-graph': 'false', reasoning: 'none' };

/** For the console's own small queries. */
export async function select(
  dataset: string,
  text: string,
  signal?: AbortSignal,
  search: Operation['search'] = { ...AS_STORED, timeout: '15' },
): Promise<Term[][]> {
  const table = await (await send({ dataset, text, search }, signal)).text();
  return table
    .split('\n')
    .slice(1, -1)
    .map((line) => line.split('\t'));
}

/** Up to `limit` triples of a named graph, or of the default graph. */
export function triplesOf(
  dataset: string,
  graph: Term | undefined,
  limit: number,
  signal: AbortSignal,
): Promise<Term[][]> {
  // No query can name a blank node.
  if (graph?.startsWith('_:')) return Promise.resolve([]);
  const pattern = graph ? `GRAPH ${graph} { ?s ?p ?o }` : '?s ?p ?o';
  // By subject, so that a sample shows some things whole rather than one property of many.
  const some = `SELECT * { ${pattern} } LIMIT 50000`;
  return select(dataset, `SELECT ?s ?p ?o { ${some} } ORDER BY ?s LIMIT ${limit}`, signal);
}
