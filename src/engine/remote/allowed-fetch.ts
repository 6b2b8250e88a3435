/** The one way out to other servers. SERVICE and LOAD both go through it. */
import { createRequire } from 'node:module';
import { messageOf, QuadcubeError } from '../../runtime/errors.js';
import { sendPatiently } from './retry-after.js';

const MOST_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const DEFAULT_PORTS: Record<string, string | undefined> = { 'http:': '80', 'https:': '443' };

/** An entry of the list, with its host spelled as `URL` spells it. Without a port it allows any. */
function parseHost(entry: string): { hostname: string; port?: number } {
  const [, host, port] = /^(\[[^\]]+\]|[^:/\\?#@*\s]+)(?::(\d{1,5}))?$/.exec(entry) ?? [];
  if (!host || !URL.canParse(`http://${entry}`)) {
    const problem = `--allow-remote takes a host or host:port, not ${JSON.stringify(entry)}.`;
    throw new QuadcubeError('invalid', problem);
  }
  return { hostname: new URL(`http://${host}`).hostname, port: port ? Number(port) : undefined };
}

export function checkedHosts(allowRemote: string[]): string[] {
  allowRemote.forEach(parseHost);
  return allowRemote;
}

/** Throws unless `address` is an HTTP URL of one of the hosts. */
export function allowedUrl(address: string, allowRemote: string[]): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const defaultPort = url && DEFAULT_PORTS[url.protocol];
  if (!url || !defaultPort) {
    const problem = `<${address}> is not an http or https URL, and --allow-remote admits no other.`;
    throw new QuadcubeError('forbidden', problem);
  }
  const isAllowed = allowRemote
    .map(parseHost)
    .some(
      ({ hostname, port }) =>
        hostname === url.hostname &&
        (port === undefined || port === Number(url.port || defaultPort)),
    );
  if (isAllowed) return url;
  throw new QuadcubeError(
    'forbidden',
    `The host ${url.host} may not be reached. --allow-remote ${url.host} allows it.`,
  );
}

/**
 * A `fetch` that reaches only the hosts listed, at every redirect too, and whose bodies fail once
 * they pass `mostBytes` after decompression. Its failures are `QuadcubeError`s, or the reason of
 * the request's signal. It waits for a busy server, but not past `timesOutAt`.
 */
export function allowedFetch(
  allowRemote: string[],
  mostBytes = 2 ** 32,
  timesOutAt?: number,
): typeof fetch {
  const { version } = createRequire(import.meta.url)('../../../package.json') as {
    version: string;
  };
  return async (input, init) => {
    let url = allowedUrl(input instanceof Request ? input.url : String(input), allowRemote);
    if (url.username || url.password)
      throw new QuadcubeError('invalid', `The URL for ${url.host} may not hold a user name.`);
    const request = new Request(input, init);
    const headers = new Headers(request.headers);
    headers.set('user-agent', `Quadcube/${version}`);
    // A request's own signal stops following the caller's once the request has been collected.
    const signal = init?.signal ?? (input instanceof Request ? input.signal : undefined);
    let { method } = request;
    let body = request.body && (await request.arrayBuffer());

    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const sendOnce = () => send(url, { method, headers, body, signal, redirect: 'manual' });
      const response = await sendPatiently(sendOnce, signal, timesOutAt);
      const location = REDIRECTS.has(response.status) && response.headers.get('location');
      if (!location) return bounded(response, mostBytes, signal);
      await response.body?.cancel();
      const target = URL.canParse(location, url.href) ? new URL(location, url).href : location;
      const next = allowedUrl(target, allowRemote);
      if (next.origin !== url.origin) headers.delete('authorization');
      // Browsers also turn a POST into a GET at 301 and 302, which would lose the query.
      if (response.status === 303 && body) {
        [method, body] = ['GET', null];
        headers.delete('content-type');
        headers.delete('content-length');
      }
      url = next;
    }
    throw new QuadcubeError(
      'remote',
      `<${request.url}> redirects more than ${MOST_REDIRECTS} times.`,
    );
  };
}

async function send(url: URL, init: RequestInit): Promise<Response> {
  try {
    return await fetch(url, init);
  } catch (error) {
    init.signal?.throwIfAborted();
    throw new QuadcubeError('remote', `<${url.href}> cannot be reached: ${causeOf(error)}`);
  }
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
  const cause = error instanceof Error ? (error.cause ?? error) : error;
  return messageOf(cause instanceof AggregateError ? cause.errors[0] : cause);
}
