/** The routes that list, describe, create and drop datasets. */
import type { BackendDataset } from '../../database/backend.js';
import type { DropOptions } from '../../engine/write/write-options.js';
import { datasetsSeenBy } from '../access/clients.js';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../problem.js';
import { publicPath } from '../request/addresses.js';
import { bodyChunks } from '../request/body.js';
import { checkMatch, entityTag, writeOptions } from '../request/conditions.js';
import { currentDataset } from '../request/current-dataset.js';
import { checkWholeDataset } from '../request/whole-dataset.js';
import { sendJson, sendNothing } from '../response/send.js';

/** A live result that cannot be recomputed is listed as stale, and its own URL says why. */
export async function listDatasets(exchange: Exchange): Promise<void> {
  const seen = () => datasetsSeenBy(exchange.client, exchange.service.database);
  const pinned = new Map<string, BackendDataset>();
  for (const dataset of seen().filter(({ isStale }) => isStale))
    pinned.set(dataset.name, await currentDataset(exchange, dataset).catch(() => dataset));
  const describe = (dataset: BackendDataset) =>
    descriptionOf(exchange, pinned.get(dataset.name) ?? dataset);
  sendJson(exchange, 200, seen().map(describe));
}

export function describeDataset(exchange: Exchange): void {
  const { version } = exchange.dataset;
  checkMatch(exchange, version);
  // Weak, since the indexes that it lists come and go within one version.
  exchange.response.setHeader('ETag', `W/${entityTag(version, 'description')}`);
  sendJson(exchange, 200, descriptionOf(exchange, exchange.dataset));
}

export async function createDataset(exchange: Exchange): Promise<void> {
  const { service, parameters } = exchange;
  if (await bringsData(exchange)) {
    const advice = 'Create it without a body, then send its data to /datasets/{name}/data.';
    throw new HttpError(400, `A new dataset is empty. ${advice}`);
  }
  const replace = parameters.boolean('replace');
  if (replace) checkWholeDataset(exchange, ['replace', 'force']);
  sendCreated(
    exchange,
    await service.database.createDataset(exchange.segment('name'), {
      ...writeOptions(exchange),
      ...forcing(exchange),
      replace,
    }),
  );
}

/** Some clients cannot send a PUT without a body, and send `{}`. */
async function bringsData(exchange: Exchange): Promise<boolean> {
  const { headers } = exchange.request;
  const most = '{}'.length;
  if (!headers['transfer-encoding']) return Number(headers['content-length']) > most;
  let size = 0;
  for await (const chunk of bodyChunks(exchange, 'maxUploadSize'))
    if ((size += chunk.length) > most) return true;
  return false;
}

export async function dropDataset(exchange: Exchange): Promise<void> {
  checkWholeDataset(exchange, ['force']);
  await exchange.service.database.dropDataset(exchange.segment('name'), {
    ...writeOptions(exchange),
    ...forcing(exchange),
  });
  sendNothing(exchange);
}

export function sendCreated(exchange: Exchange, dataset: BackendDataset, more: object = {}): void {
  exchange.response.setHeader('Location', publicPath(exchange, `/datasets/${dataset.name}`));
  sendJson(exchange, 201, { ...descriptionOf(exchange, dataset), ...more });
}

/** For a request that may drop or replace the source of live results. */
export function forcing({ parameters, client }: Exchange): DropOptions {
  return { force: parameters.boolean('force'), mayName: (name) => client.rights.has('read', name) };
}

function descriptionOf(exchange: Exchange, dataset: BackendDataset) {
  const { live, ...description } = dataset.describe();
  // A job and its warnings tell of the data that it reads.
  const shown =
    live && (exchange.client.rights.has('read', live.source) ? live : { stale: live.stale });
  return { name: dataset.name, ...description, live: shown };
}
