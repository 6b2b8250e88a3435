/** The one way out to other servers. SERVICE and LOAD both go through it. */
import { createRequire } from 'node:module';
import type { ProxyAgent } from 'undici';
import { messageOf, QuadcubeError } from '../../runtime/errors.js';
import { allowedUrl, type RemoteAccess } from './access.js';
import { proxyFor } from './proxies.js';
import { sendPatiently } from './retry-after.js';

const MOST_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

interface Outgoing {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
  signal?: AbortSignal;
}

export type Send = (address: string, request?: Outgoing) => Promise<Response>;

const { version } = createRequire(import.meta.url)('../../../package.json') as { version: string };
const proxyAgents = new Map<string, ProxyAgent>();

/**
 * A `fetch` that reaches only the hosts listed, at every redirect too, and whose bodies fail once
 * they pass `mostBytes` after decompression. Its failures are `QuadcubeError`s, or the reason of
 * the request's signal. It waits for a busy server, but not past `timesOutAt`.
 */
export function allowedFetch(access: RemoteAccess, mostBytes = 2 ** 32, timesOutAt?: number): Send {
  return async (address, request = {}) => {
    let url = allowedUrl(address, access.hosts);
    const { signal } = request;
    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const response = await sendPatiently(() => send(url, request, access), signal, timesOutAt);
      const location = REDIRECTS.has(response.status) && response.headers.get('location');
      if (!location) return bounded(response, mostBytes, signal);
      await response.body?.cancel();
      const target = URL.canParse(location, url.href) ? new URL(location, url).href : location;
      url = allowedUrl(target, access.hosts);
      // Browsers also turn a POST into a GET at 301 and 302, which would lose the query.
      if (response.status === 303 && request.body !== undefined)
        request = { headers: { accept: request.headers?.accept ?? '*/*' }, signal };
    }
    throw new QuadcubeError('remote', `<${address}> redirects more than ${MOST_REDIRECTS} times.`);
  };
}

/** Credentials are looked up for each hop, so a redirect never carries any along. */
async function send(url: URL, request: Outgoing, access: RemoteAccess): Promise<Response> {
  const headers = new Headers({ ...request.headers, 'user-agent': `Quadcube/${version}` });
  for (const [name, value] of Object.entries(access.headers?.get(url.origin) ?? {}))
    headers.set(name, value);
  const init = { ...request, headers: Object.fromEntries(headers), redirect: 'manual' as const };
  const proxy = proxyFor(url, access.proxies);
  try {
    return await (proxy ? sendThrough(proxy, url, init) : fetch(url, init));
  } catch (error) {
    request.signal?.throwIfAborted();
    const way = proxy ? ` through the proxy ${proxy.host}` : '';
    throw new QuadcubeError('remote', `<${url.href}> cannot be reached${way}: ${causeOf(error)}`);
  }
}

/** Node 20's own `fetch` knows no proxies. HTTPS is tunnelled, which many proxies refuse for HTTP. */
async function sendThrough(proxy: URL, url: URL, init: Outgoing): Promise<Response> {
  const undici = await import('undici');
  const dispatcher =
    proxyAgents.get(proxy.href) ?? new undici.ProxyAgent({ uri: proxy.href, proxyTunnel: false });
  proxyAgents.set(proxy.href, dispatcher);
  return undici.fetch(url, { ...init, dispatcher });
}

function bounded(response: Response, mostBytes: number, signal?: AbortSignal): Response {
  const { body, url, status, statusText, headers } = response;
  if (!body) return response;
  const reader = (body as ReadableStream<Uint8Array>).getReader();
  let bytes = 0;
  const counted = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await reader.read().catch((error: unknown) => {
        signal?.throwIfAborted();
        throw new QuadcubeError('remote', `The response of <${url}> broke off: ${causeOf(error)}`);
      });
      if (done) return controller.close();
      if ((bytes += value.length) <= mostBytes) return controller.enqueue(value);
      await reader.cancel();
      throw new QuadcubeError('too-large', `The response of <${url}> is over ${mostBytes} bytes.`);
    },
    cancel: (reason) => reader.cancel(reason),
  });
  // The constructor takes no URL, and callers need it as their base.
  const result = new Response(counted, { status, statusText, headers });
  return Object.defineProperty(result, 'url', { value: url });
}

/** `fetch` says only "fetch failed", and keeps the reason in its cause. */
function causeOf(error: unknown): string {
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  return error instanceof Error && error.cause ? causeOf(error.cause) : messageOf(error);
}
