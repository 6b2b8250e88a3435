/** Whether a client may do what it asks, and how it is refused. */
import { QuadcubeError } from '../../runtime/errors.js';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../problem.js';
import { isAnonymous, type Client } from './clients.js';

/** What a route may ask of its client. Each throws the refusal. */
export const NEEDS = {
  none: () => {},
  /** On the dataset of the path. */
  read: requireRead,
  /** On the dataset of the path. */
  write: (exchange) => {
    refuseIfReadOnly(exchange);
    requireRead(exchange);
    requireWrite(exchange);
  },
  /** `write` on the name in the path, which need not be a dataset's yet. */
  create: (exchange) => requireWrite(exchange),
  /** `read` on some dataset. The route shows only what the client may read. */
  'read-some': requireReadOnSome,
  /** As `read-some`, but an anonymous client must be an admin of some dataset. */
  monitor: (exchange) => {
    const { client } = exchange;
    if (isAnonymous(client) && !client.rights.hasOnSome('admin'))
      throw refusal(exchange, 'see running queries');
    requireReadOnSome(exchange);
  },
  /** A write that concerns the whole server. */
  'admin-all': (exchange) => {
    refuseIfReadOnly(exchange);
    if (!exchange.client.rights.hasOnAll('admin'))
      throw refusal(exchange, 'do this, which needs admin on all datasets');
    exchange.writesTo = '*';
  },
} satisfies Record<string, (exchange: Exchange) => void>;

export type Need = keyof typeof NEEDS;

const BASIC = 'Basic realm="Quadcube"';
const BEARER = 'Bearer realm="Quadcube"';

/** For a request that shows itself to be a write only by its parameters or its body. */
export function requireWrite(exchange: Exchange, dataset = exchange.datasetName): void {
  refuseIfReadOnly(exchange);
  if (!exchange.client.rights.has('write', dataset))
    throw refusal(exchange, `write to the dataset ${JSON.stringify(dataset)}`);
  exchange.writesTo = dataset;
}

/** Work may be stopped by the client that began it, and by the admins of its dataset. */
export function requireOwnerOrAdmin(exchange: Exchange, owner: Client, dataset: string): void {
  const { name, rights } = exchange.client;
  if (name !== owner.name && !rights.has('admin', dataset))
    throw refusal(exchange, `cancel the work of others, which needs admin on "${dataset}"`);
}

/** Where some datasets are hidden from the client, a missing one gets the very same answer. */
export function requireExisting(exchange: Exchange): void {
  if (exchange.client.rights.hasOnAll('read')) return;
  try {
    exchange.service.database.dataset(exchange.datasetName);
  } catch (error) {
    const isMissing = error instanceof QuadcubeError && error.code === 'not-found';
    throw isMissing ? unseenDataset(exchange) : error;
  }
}

/**
 * The one answer for what is missing and for what is hidden. An anonymous client is challenged,
 * since many send their token only then.
 */
export function unseen(exchange: Exchange, message: string): Error {
  const { client, service } = exchange;
  const tokenMayHelp =
    service.clients.haveTokens && isAnonymous(client) && !client.rights.hasOnAll('read');
  return tokenMayHelp ? challenge(exchange) : new QuadcubeError('not-found', message);
}

function requireRead(exchange: Exchange): void {
  if (!exchange.client.rights.has('read', exchange.datasetName)) throw unseenDataset(exchange);
}

function requireReadOnSome(exchange: Exchange): void {
  if (!exchange.client.rights.hasOnSome('read')) throw refusal(exchange, 'read any dataset');
}

function refuseIfReadOnly({ service }: Exchange): void {
  if (service.settings.readOnly)
    throw new QuadcubeError('forbidden', 'Writes are refused, because of the read-only setting.');
}

function unseenDataset(exchange: Exchange): Error {
  const { client, datasetName } = exchange;
  const who = isAnonymous(client) ? 'an anonymous client' : `the token "${client.name}"`;
  const name = JSON.stringify(datasetName);
  return unseen(exchange, `There is no dataset named ${name} that ${who} may read.`);
}

/** `action` completes "may not …". */
function refusal(exchange: Exchange, action: string): Error {
  const { client, service } = exchange;
  if (isAnonymous(client) && service.clients.haveTokens) return challenge(exchange);
  if (isAnonymous(client) && !service.settings.anonymous) {
    const who = 'from another machine, through a proxy or from a page that cors does not name';
    const message = `Without the token setting, this is refused on a public address, ${who}.`;
    return new QuadcubeError('forbidden', message);
  }
  const who = isAnonymous(client) ? 'An anonymous client' : `The token "${client.name}"`;
  const rights = client.rights.toString();
  return new QuadcubeError('forbidden', `${who} may not ${action}. Its rights: ${rights}.`);
}

function challenge(exchange: Exchange): HttpError {
  const { request, service } = exchange;
  const needed = `This needs ${service.settings.tokens ? 'a' : 'the'} token`;
  const problem = request.headers.authorization ? 'The token is wrong' : needed;
  const advice = 'Send it as a Bearer token, or as the Basic password.';
  return new HttpError(401, `${problem}. ${advice}`, { 'WWW-Authenticate': schemesFor(exchange) });
}

function schemesFor({ request: { headers, path }, service }: Exchange): string[] {
  // Scripts are not offered Basic: the browser would put its own password dialog over their page.
  if (headers['x-requested-with']) return [BEARER];
  // Offered Bearer, Jena never sends its password. A Bearer token is accepted without the offer, which
  // stays where clients of the plain token may wait for it.
  const offersBearer = !service.settings.tokens && !/^\/datasets\/[^/]+\/?$/.test(path);
  return offersBearer ? [BASIC, BEARER] : [BASIC];
}
