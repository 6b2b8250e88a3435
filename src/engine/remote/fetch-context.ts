/** https://www.w3.org/TR/json-ld11-api/#remote-document-and-context-retrieval */
import { parseJson } from '../../formats/read/json/parse-json.js';
import { readText } from '../../formats/read/text/read-text.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { RemoteAccess } from './access.js';
import { allowedFetch } from './allowed-fetch.js';
import { whileInBudget } from './while-in-budget.js';

const MOST_BYTES = 16 << 20;
/**
 * The seconds that fetching a context may take. A load may have no time limit, and other writes wait
 * for it.
 */
const MOST_SECONDS = 30;
const ACCEPT = 'application/ld+json, application/json;q=0.9';

export function fetchContext(
  url: string,
  { remote, timesOutAt }: { remote: RemoteAccess; timesOutAt?: number },
): Promise<{ json: unknown; url: string }> {
  const send = allowedFetch(remote, MOST_BYTES, timesOutAt);
  const late = new QuadcubeError('remote', `It did not arrive within ${MOST_SECONDS} s.`);
  return whileInBudget(remote, async (download) => {
    const get = async (address: string) => {
      const response = await send(address, {
        headers: { accept: ACCEPT },
        signal: download.signal,
      });
      if (response.ok) return response;
      await response.body?.cancel();
      throw new QuadcubeError('remote', `<${address}> answered with status ${response.status}.`);
    };
    const timer = setTimeout(() => download.abort(late), MOST_SECONDS * 1000);
    try {
      let response = await get(url);
      const alternate = alternateOf(response);
      if (alternate) {
        await response.body?.cancel();
        response = await get(alternate);
      }
      const text = await readText(Buffer.from(await response.arrayBuffer()), url, (length) => {
        if (length > MOST_BYTES)
          throw new QuadcubeError('too-large', `<${url}> unpacks to over ${MOST_BYTES} bytes.`);
      });
      return { json: parseJson(text, response.url), url: response.url };
    } finally {
      clearTimeout(timer);
    }
  });
}

/** A page may point to its context, as that of schema.org does. */
function alternateOf({ headers, url }: Response): string | undefined {
  if (/^[^;]*[/+]json\b/i.test(headers.get('content-type') ?? '')) return undefined;
  for (const [, target, about] of (headers.get('link') ?? '').matchAll(/<([^<>]*)>([^<]*)/g)) {
    const isContext = /rel="?alternate\b/i.test(about) && about.includes('application/ld+json');
    if (isContext && URL.canParse(target, url)) return new URL(target, url).href;
  }
  return undefined;
}
