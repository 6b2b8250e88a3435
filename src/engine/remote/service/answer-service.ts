/**
 * SERVICE at an endpoint, an RDF document or Triple Pattern Fragments. The query is sent first, and
 * the response shows which of them it is, so an endpoint is asked nothing else.
 */
import { formatOfFileName, formatOfMediaType, RDF_FORMATS } from '../../../formats/formats.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { requestMemory } from '../../../runtime/memory/meter.js';
import { allowedUrl } from '../access.js';
import { allowedFetch, type Send } from '../allowed-fetch.js';
import type { RemoteSource } from './documents.js';
import type { RemoteQuery, Solutions } from './question.js';
import { readResults, refusalOf } from './read-results.js';

const MOST_BYTES = 128 << 20;
/** A query goes by GET, which caches can answer, if its URL is shorter than this. */
const LONGEST_URL = 600;
const ACCEPT = 'application/sparql-results+json;q=1.0,application/sparql-results+xml;q=0.7';
const FORM = 'application/x-www-form-urlencoded';
/** Media types that name an RDF syntax, but are given to results too. */
const VAGUE_TYPE = /^(text\/plain|\w+\/(xml|json))\s*(;|$)/i;
const STARTS_RESULTS = /<(\w+:)?sparql[\s>]|"(head|results)"\s*:/;

/** What the latest query has found not to be endpoints, by address. */
let known = { asker: '', sources: new Map<string, RemoteSource | undefined>() };

export const hasDocuments = (): boolean => known.sources.size > 0;

export async function answerService(question: RemoteQuery): Promise<Solutions> {
  const { endpoint, query, asker, remote, limits, timesOutAt } = question;
  if (known.asker !== asker) known = { asker, sources: new Map() };
  const url = allowedUrl(endpoint.replace(/#.*/s, ''), remote.hosts);
  const send = allowedFetch(remote, MOST_BYTES, timesOutAt);

  let source = known.sources.get(url.href);
  if (!source) {
    const response = await sendQuery(send, url, query);
    const body = await bodyOf(response);
    const isRdf = response.ok && holdsRdf(response, body, url);
    if (response.ok && !isRdf) return readResults(response, body);
    const refusal = isRdf ? undefined : refusalOf(response, body, remote);
    if (refusal && !takesNoQueries(response, url)) throw refusal;

    known.sources.set(url.href, undefined);
    const { openSource } = await import('./documents.js');
    const first = isRdf ? { response: new Response(body, response), url: response.url } : undefined;
    source = await openSource(url.href, { send, limits }, first).catch((error: unknown) => {
      if (!refusal || !(error instanceof QuadcubeError)) throw error;
      throw new QuadcubeError(error.code, `${refusal.message} As a document: ${error.message}`);
    });
    known.sources.set(url.href, source);
  }
  return source(query);
}

function sendQuery(send: Send, url: URL, query: string): Promise<Response> {
  const parameter = `query=${encodeURIComponent(query)}`;
  const address = `${url.origin}${url.pathname}?${parameter}${url.search.replace('?', '&')}`;
  if (address.length < LONGEST_URL) return send(address, { headers: { accept: ACCEPT } });
  const headers = { accept: ACCEPT, 'content-type': FORM };
  return send(url.href, { method: 'POST', headers, body: parameter });
}

async function bodyOf({ body }: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    requestMemory(chunk.length, false);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

const isNamedAsRdf = ({ pathname }: URL): boolean =>
  !/\.(json|xml)$/i.test(pathname) && formatOfFileName(RDF_FORMATS, pathname) !== undefined;

function holdsRdf({ headers }: Response, body: Buffer, url: URL): boolean {
  const type = headers.get('content-type') ?? '';
  if (STARTS_RESULTS.test(body.toString('latin1', 0, 200)) && !/ld\+json/.test(type)) return false;
  if (formatOfMediaType(RDF_FORMATS, type) && !VAGUE_TYPE.test(type)) return true;
  if (/json/.test(type)) return /\.jsonld$/i.test(url.pathname);
  return isNamedAsRdf(url) && !/html|sparql-results/.test(type);
}

/** Whether a refusal is that of a server of documents, to a method or media type that all endpoints have. */
function takesNoQueries({ status }: Response, url: URL): boolean {
  return [405, 406].includes(status) || ([403, 404, 501].includes(status) && isNamedAsRdf(url));
}
