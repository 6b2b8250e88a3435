/**
 * A dataset's own URL also takes the requests of its `/sparql` and `/data`, as Fuseki's does. Parameters
 * and media types tell them apart. What has the marks of neither is about the dataset itself.
 */
import { INPUT_FORMATS } from '../../formats/formats.js';
import { requireWrite } from '../access/authorize.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Exchange } from '../exchange.js';
import { FORM, hasBody, mediaTypeOf } from '../request/body.js';
import { prefersRdfToJson } from '../request/negotiate.js';
import { deleteData, getData, uploadData } from './data.js';
import { createDataset, describeDataset, dropDataset } from './datasets.js';
import { getSparql, postSparql } from './sparql.js';

export function getAtDataset(exchange: Exchange): void | Promise<void> {
  if (namesOperation(exchange)) return getSparql(exchange);
  return namesGraph(exchange) || prefersRdfToJson(exchange)
    ? getData(exchange)
    : describeDataset(exchange);
}

export function postAtDataset(exchange: Exchange): Promise<void> {
  const mediaType = mediaTypeOf(exchange.request);
  const isSparql =
    namesOperation(exchange) ||
    mediaType.startsWith('application/sparql-') ||
    (['', FORM].includes(mediaType) && !namesGraph(exchange));
  if (isSparql) return postSparql(exchange);
  requireWrite(exchange);
  return uploadData(exchange);
}

export async function putAtDataset(exchange: Exchange): Promise<void> {
  if (namesGraph(exchange) || (await replacesData(exchange))) return uploadData(exchange);
  return createDataset(exchange);
}

export function deleteAtDataset(exchange: Exchange): Promise<void> {
  return namesGraph(exchange) ? deleteData(exchange) : dropDataset(exchange);
}

const namesOperation = ({ parameters }: Exchange) =>
  parameters.has('query') || parameters.has('update');

const namesGraph = ({ parameters }: Exchange) =>
  parameters.has('graph') || parameters.has('default');

/** A client that makes sure of a dataset may label its empty body, or send `{}`. That must empty nothing. */
async function replacesData(exchange: Exchange): Promise<boolean> {
  if (exchange.parameters.has('replace')) return false;
  const mediaType = mediaTypeOf(exchange.request);
  const isData = Object.values(INPUT_FORMATS).some((format) => format.mediaType === mediaType);
  return isData && exists(exchange) && (await hasBody(exchange));
}

function exists(exchange: Exchange): boolean {
  try {
    exchange.service.database.dataset(exchange.segment('name'));
    return true;
  } catch (error) {
    if (error instanceof QuadcubeError && error.code === 'not-found') return false;
    throw error;
  }
}
