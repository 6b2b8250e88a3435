/** A SELECT query at another server, through Comunica. */
import type { QueryEngine } from '@comunica/query-sparql';
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import { messageOf, QuadcubeError } from '../../runtime/errors.js';
import { fromRdfjs } from '../../rdf/rdfjs.js';
import type { Term } from '../../rdf/term.js';
import { allowedFetch, allowedUrl } from './allowed-fetch.js';
import { wholeResults } from './whole-results.js';

export interface RemoteQuery {
  endpoint: string;
  /** A SELECT query. */
  query: string;
  /** The names of those in its solutions. */
  variables: string[];
  allowRemote: string[];
  /** By `Date.now()`. */
  timesOutAt?: number;
}

const MOST_BYTES = 128 << 20;

type Operation = Exclude<Parameters<QueryEngine['queryBindings']>[0], string>;

let engine: Promise<QueryEngine> | undefined;

/**
 * Given text, Comunica would parse it with sparqljs, which refuses some valid queries, and could
 * evaluate parts of it here, a nested SERVICE among them. So it gets a query that it can only hand
 * over whole, and our text as that query's spelling, which it sends as it is.
 */
function standIn(variables: string[]): Operation {
  const [subject, predicate, object] = ['s', 'p', 'o'].map((name) => DataFactory.variable(name));
  const graph = DataFactory.defaultGraph();
  return {
    type: 'project',
    variables: variables.map((name) => DataFactory.variable(name)),
    input: { type: 'pattern', termType: 'Quad', value: '', subject, predicate, object, graph },
  } as unknown as Operation;
}

/** Comunica would add a second question mark to an endpoint that has parameters of its own. */
function withParameters(address: string, { search }: URL): string {
  return address + (address.includes('?') ? search.replace('?', '&') : search);
}

function termOf(term: RDF.Term): Term {
  try {
    return fromRdfjs(term);
  } catch (error) {
    throw new QuadcubeError('remote', `Its results hold a bad term: ${messageOf(error)}.`);
  }
}

export async function queryEndpoint(
  { endpoint, query, variables, allowRemote, timesOutAt }: RemoteQuery,
  signal: AbortSignal,
): Promise<Record<string, Term>[]> {
  const url = allowedUrl(endpoint, allowRemote);
  const send = allowedFetch(allowRemote, MOST_BYTES, timesOutAt);
  engine ??= import('@comunica/query-sparql').then(({ QueryEngine }) => new QueryEngine());
  const comunica = await engine;
  const bindings = await comunica.queryBindings(standIn(variables), {
    sources: [{ type: 'sparql', value: url.href.replace(/[?#].*/, '') }],
    // Its own factory is older than its parsers, and takes their language tags for datatypes.
    dataFactory: DataFactory,
    '@comunica/actor-init-query:queryString': query,
    // A source that Comunica remembers would keep the signal of an earlier request.
    noCache: true,
    fetch: async (input, init) =>
      wholeResults(await send(withParameters(input as string, url), { ...init, signal })),
  });
  return (await bindings.toArray()).map((solution) =>
    Object.fromEntries(Array.from(solution, ([{ value }, term]) => [value, termOf(term)])),
  );
}
