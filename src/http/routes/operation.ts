/** The routes for those who run the server. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { allFeatures } from '../../engine/features.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { requireOwnerOrAdmin, unseen } from '../access/authorize.js';
import type { Exchange } from '../exchange.js';
import { send, sendJson, sendNothing } from '../response/send.js';

const OPENAPI = new URL('../../../openapi.yaml', import.meta.url);
const DEFINITION_SCHEMA = new URL('../../../cube.schema.json', import.meta.url);

export function getHealth(exchange: Exchange): void {
  sendJson(exchange, 200, { status: 'ok' });
}

export function getRights(exchange: Exchange): void {
  const { client, service } = exchange;
  const { name, rights } = client;
  sendJson(exchange, 200, { client: name, rights, readOnly: service.settings.readOnly });
}

export async function getFeatures(exchange: Exchange): Promise<void> {
  const features = await (exchange.service.database.features?.() ?? allFeatures());
  sendJson(exchange, 200, { features });
}

export async function getMetrics(exchange: Exchange): Promise<void> {
  send(
    exchange,
    200,
    'text/plain; version=0.0.4',
    await exchange.service.metrics.text(exchange.client),
  );
}

export async function getOpenApi(exchange: Exchange): Promise<void> {
  send(exchange, 200, 'application/yaml', await readFile(OPENAPI));
}

export async function getDefinitionSchema(exchange: Exchange): Promise<void> {
  send(exchange, 200, 'application/schema+json', await readFile(DEFINITION_SCHEMA));
}

export async function backUp(exchange: Exchange): Promise<void> {
  const { database, settings } = exchange.service;
  if (settings.backupFolder === undefined)
    throw new QuadcubeError('forbidden', 'Backups over HTTP need the backup-folder setting.');
  // Windows allows no colon in a name.
  const name = new Date().toISOString().replaceAll(':', '-');
  await database.backup(join(settings.backupFolder, name));
  sendJson(exchange, 201, { name });
}

export function listQueries(exchange: Exchange): void {
  sendJson(exchange, 200, exchange.service.queries.list(exchange.client));
}

export async function cancelQuery(exchange: Exchange): Promise<void> {
  const { queries } = exchange.service;
  const id = exchange.segment('id');
  const found = queries.find(exchange.client, id);
  if (!found) throw unseen(exchange, 'No query with this id is running.');
  requireOwnerOrAdmin(exchange, found.exchange.client, found.work.dataset);
  await queries.cancel(found.exchange);
  sendNothing(exchange);
}
