import type { RemoteAccess } from './access.js';
import { allowedFetch } from './allowed-fetch.js';
import { ACCEPT_RDF, readQuads, type Reading, type TakeQuad } from './read-quads.js';
import { whileInBudget } from './while-in-budget.js';

interface FetchOptions extends Omit<Reading, 'name' | 'base'> {
  remote: RemoteAccess;
  timesOutAt?: number;
}

/** Reads a document for LOAD. */
export function fetchQuads(
  url: string,
  { remote, timesOutAt, ...reading }: FetchOptions,
  take: TakeQuad,
): Promise<void> {
  return whileInBudget(remote, async ({ signal }) => {
    const send = allowedFetch(remote, undefined, timesOutAt);
    const response = await send(url, { headers: { accept: ACCEPT_RDF }, signal });
    await readQuads(response, { name: url, base: response.url, ...reading }, take);
  });
}
