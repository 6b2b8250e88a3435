/**
 * Sources that evaluate no SPARQL, so that Comunica does it for them. It never sees a server's own
 * bytes: it would skip a page that fails, and fetch what a document points to.
 */
import { QueryEngine } from '@comunica/query-sparql';
import type * as RDF from '@rdfjs/types';
import { DataFactory, Store } from 'n3';
import type { ReadLimits } from '../../../formats/read/limits.js';
import { toRdfjs } from '../../../rdf/rdfjs.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { currentAllowance, meterNowAndThen } from '../../../runtime/memory/meter.js';
import type { Send } from '../allowed-fetch.js';
import { ACCEPT_RDF, readQuads } from '../read-quads.js';
import { forComunica } from './comunica-query.js';
import { isFragment, plainPage } from './fragment-page.js';
import type { Solutions } from './question.js';
import { checkedTerm } from './read-results.js';

const ACCEPT_PAGE = 'application/trig, application/n-quads, text/turtle;q=0.8, */*;q=0.1';
const SD = 'http://www.w3.org/ns/sparql-service-description#';
const RESULT_SET =
  /^http:\/\/www\.w3\.org\/(2001\/sw\/DataAccess\/tests\/result-set|2005\/sparql-results)#ResultSet$/;

export type RemoteSource = (query: string) => Promise<Solutions>;

interface Reader {
  send: Send;
  limits: Partial<ReadLimits>;
}

const engine = new QueryEngine();
// Comunica's code is not the query's memory.
currentAllowance()!.floor = undefined;

/** `first` is the response to the query, if that was RDF. */
export async function openSource(
  address: string,
  reader: Reader,
  first?: { response: Response; url: string },
): Promise<RemoteSource> {
  const response =
    first?.response ?? (await reader.send(address, { headers: { accept: ACCEPT_RDF } }));
  const base = first ? withoutQuery(first.url) : response.url;
  const quads = await quadsOf(response, address, base, reader);
  if (isFragment(quads)) return fragmentsAt(address, reader);
  if (quads.some((quad) => showsEndpoint(quad, base))) {
    const problem = 'It is an endpoint, but gives RDF and no SPARQL 1.1 result in JSON or XML.';
    throw new QuadcubeError('remote', problem);
  }
  const store = new Store();
  for (const quad of quads) {
    meterNowAndThen();
    store.addQuad(quad);
  }
  return (query) => evaluate(query, { type: 'rdfjs', value: store });
}

const withoutQuery = (url: string) =>
  url.replace(/\?query=[^&]*(&?)/, (_, more) => (more ? '?' : ''));

function showsEndpoint({ subject, predicate, object }: RDF.Quad, address: string): boolean {
  if (subject.termType === 'BlankNode' && RESULT_SET.test(object.value)) return true;
  const pathOf = (url: string) => url.replace(/^\w+:\/\/[^/]*|\?.*/g, '');
  return predicate.value === `${SD}endpoint` && pathOf(object.value) === pathOf(address);
}

async function quadsOf(response: Response, name: string, base: string, { limits }: Reader) {
  const quads: RDF.Quad[] = [];
  await readQuads(response, { name, base, limits }, (subject, predicate, object, graph) => {
    meterNowAndThen();
    const terms = [subject, predicate, object].map(toRdfjs);
    const [s, p, o] = terms as [RDF.NamedNode, RDF.NamedNode, RDF.Quad_Object];
    quads.push(DataFactory.quad(s, p, o, graph ? (toRdfjs(graph) as RDF.NamedNode) : undefined));
  });
  return quads;
}

/** https://linkeddatafragments.org/specification/triple-pattern-fragments/ */
function fragmentsAt(address: string, reader: Reader): RemoteSource {
  /** Each page is asked for once in a query, however many joins need it. */
  const pages = new Map<string, Promise<{ text: string; url: string }>>();
  const readPage = async (url: string) => {
    const response = await reader.send(url, { headers: { accept: ACCEPT_PAGE } });
    return plainPage(await quadsOf(response, url, response.url, reader), response.url);
  };
  return (query) =>
    new Promise((resolve, reject) => {
      evaluate(query, { type: 'qpf', value: address }, async (input) => {
        const wanted = input instanceof Request ? input.url : String(input);
        if (!pages.has(wanted)) pages.set(wanted, readPage(wanted));
        const page = pages.get(wanted)!;
        // The failure goes past Comunica, which could take it for a page without triples.
        page.catch(reject);
        const { text, url } = await page;
        const response = new Response(text, { headers: { 'content-type': 'application/n-quads' } });
        return Object.defineProperty(response, 'url', { value: url });
      }).then(resolve, reject);
    });
}

const noFetch = () => Promise.reject(new Error('A document is queried without requests.'));

async function evaluate(
  query: string,
  source: { type: string; value: string | Store },
  fetch: typeof globalThis.fetch = noFetch,
): Promise<Solutions> {
  const bindings = await engine.queryBindings(forComunica(query), {
    sources: [source],
    fetch,
    // A source that Comunica remembers would be that of an earlier query.
    noCache: true,
  });
  return (await bindings.toArray()).map((solution) =>
    Object.fromEntries(Array.from(solution, ([{ value }, term]) => [value, checkedTerm(term)])),
  );
}
