/** The routes that list, describe, create and drop datasets. */
import type { BackendDataset } from '../../database/backend.js';
import { datasetsSeenBy } from '../access/clients.js';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../problem.js';
import { publicPath } from '../request/addresses.js';
import { bodyChunks } from '../request/body.js';
import { checkMatch, writeOptions } from '../request/conditions.js';
import { checkWholeDataset } from '../request/whole-dataset.js';
import { sendJson, sendNothing } from '../response/send.js';

export function listDatasets(exchange: Exchange): void {
  sendJson(
    exchange,
    200,
    datasetsSeenBy(exchange.client, exchange.service.database).map(descriptionOf),
  );
}

export function describeDataset(exchange: Exchange): void {
  checkMatch(exchange, exchange.dataset.version);
  sendJson(exchange, 200, descriptionOf(exchange.dataset));
}

export async function createDataset(exchange: Exchange): Promise<void> {
  const { service, parameters } = exchange;
  if (await bringsData(exchange)) {
    const advice = 'Create it without a body, then send its data to /datasets/{name}/data.';
    throw new HttpError(400, `A new dataset is empty. ${advice}`);
  }
  const replace = parameters.boolean('replace');
  if (replace) checkWholeDataset(exchange, ['replace']);
  sendCreated(
    exchange,
    await service.database.createDataset(exchange.segment('name'), {
      ...writeOptions(exchange),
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
  checkWholeDataset(exchange, []);
  await exchange.service.database.dropDataset(exchange.segment('name'), writeOptions(exchange));
  sendNothing(exchange);
}

export function sendCreated(exchange: Exchange, dataset: BackendDataset, more: object = {}): void {
  exchange.response.setHeader('Location', publicPath(exchange, `/datasets/${dataset.name}`));
  sendJson(exchange, 201, { ...descriptionOf(dataset), ...more });
}

function descriptionOf(dataset: BackendDataset) {
  return { name: dataset.name, ...dataset.describe() };
}
