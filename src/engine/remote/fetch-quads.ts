import type { ReadLimits } from '../../formats/read/limits.js';
import { checkBudget } from '../../runtime/budget.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { RemoteAccess } from './access.js';
import { allowedFetch } from './allowed-fetch.js';
import { withoutSecrets } from './credentials.js';
import { ACCEPT_RDF, readQuads, type TakeQuad } from './read-quads.js';

const NAP_MS = 20;

interface FetchOptions {
  remote: RemoteAccess;
  timesOutAt?: number;
  limits: Partial<ReadLimits>;
}

/** Reads a document for LOAD. The budget is checked while it waits for the server, too. */
export async function fetchQuads(
  url: string,
  { remote, timesOutAt, limits }: FetchOptions,
  take: TakeQuad,
): Promise<void> {
  const download = new AbortController();
  const watch = setInterval(() => {
    try {
      checkBudget();
    } catch (error) {
      download.abort(error);
    }
  }, NAP_MS);
  try {
    const send = allowedFetch(remote, undefined, timesOutAt);
    const response = await send(url, { headers: { accept: ACCEPT_RDF }, signal: download.signal });
    await readQuads(response, { name: url, base: response.url, limits }, take);
  } catch (error) {
    if (!(error instanceof QuadcubeError)) throw error;
    throw new QuadcubeError(error.code, withoutSecrets(error.message, remote.headers), error.place);
  } finally {
    clearInterval(watch);
  }
}
