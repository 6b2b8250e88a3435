/** A cube's description and its tables, and the suggestion of one. */
import { Deadline } from '../../runtime/deadline.js';
import type { SuggestOptions } from '../../engine/jobs/suggest-cube.js';
import type { TableInput } from '../../olap/table/planning/request.js';
import { RESULT_FORMATS } from '../../formats/formats.js';
import type { Sources } from '../../formats/read/open-documents.js';
import { refuseWarnings } from '../../rdf/warnings.js';
import type { Exchange } from '../exchange.js';
import { shownJson } from '../monitoring/running-queries.js';
import { bodyObject } from '../request/json-body.js';
import { namedFormat, queryFormats } from '../request/negotiate.js';
import { uploadedDocuments } from '../request/upload.js';
import { sendOutput } from '../response/send-output.js';
import { send, sendJson } from '../response/send.js';
import { setWarnings } from '../response/warnings.js';

/**
 * A table refuses unknown parameters, since a mistyped `where` would give a total that is too large.
 * These are its options.
 */
const OPTIONS = ['explain', 'reasoning', 'strict', 'timeout', 'format', 'output', 'results'];
const FLAGS = [
  ...['by', 'measure', 'where', 'totals', 'across', 'labels'],
  ...['facts', 'cells', 'order', 'limit', 'offset'],
];

export async function describeCube(exchange: Exchange): Promise<void> {
  const { dataset, parameters, signal } = exchange;
  parameters.refuseReasoning("a cube's description", 'Run the operator infer first');
  const page = { offset: parameters.count('offset'), limit: parameters.count('limit') };
  sendJson(exchange, 200, await dataset.cube({ ...page, cell: parameters.one('cell'), signal }));
}

export async function getTable(exchange: Exchange): Promise<void> {
  const { parameters } = exchange;
  parameters.allowOnly([...FLAGS, ...OPTIONS]);
  const { tableOfFlags, TOTALS } = await import('../../olap/table/planning/flags.js');
  // Forms send the fields that were left empty too.
  const [by, measure, where, order] = ['by', 'measure', 'where', 'order'].map((name) =>
    parameters.all(name).filter(Boolean),
  );
  const totals =
    parameters.one('totals') === '' ? 'true' : parameters.choice('totals', [...TOTALS.keys()]);
  const table = tableOfFlags({
    by,
    measure,
    where,
    order,
    totals,
    labels: parameters.boolean('labels'),
    facts: parameters.boolean('facts'),
    cells: parameters.boolean('cells'),
    across: parameters.count('across'),
    limit: parameters.count('limit'),
    offset: parameters.count('offset'),
  });
  await sendTable(exchange, table);
}

export async function postTable(exchange: Exchange): Promise<void> {
  exchange.parameters.allowOnly(OPTIONS);
  await sendTable(exchange, await bodyObject(exchange));
}

async function sendTable(exchange: Exchange, table: TableInput): Promise<void> {
  const { dataset, parameters, service, signal } = exchange;
  const explain = parameters.choice('explain', ['sparql']);
  const options = {
    resultFormat: namedFormat(exchange, RESULT_FORMATS) ?? queryFormats(exchange).resultFormat,
    reasoning: parameters.reasoning(),
    strict: parameters.boolean('strict'),
    timeout: parameters.timeout(service.settings.timeout),
    signal,
  };
  const work = { kind: 'table', dataset: dataset.name, text: shownJson(table) } as const;
  await service.queries.run(exchange, work, async () => {
    if (explain) {
      const query = await dataset.explainTable(table, options);
      return send(exchange, 200, 'application/sparql-query', query);
    }
    const output = await dataset.serializeTable(table, options);
    setWarnings(exchange, output.warnings);
    await sendOutput(exchange, output);
  });
}

export function suggestForDataset(exchange: Exchange): Promise<void> {
  return sendSuggestion(exchange);
}

/** It stores nothing, so a reader may ask, but with no more than a reader may send. */
export function suggestForUpload(exchange: Exchange): Promise<void> {
  const { headers } = exchange.request;
  if (!Number(headers['content-length']) && !headers['transfer-encoding'])
    return sendSuggestion(exchange);
  const { client, datasetName, service } = exchange;
  const isWriter = !service.settings.readOnly && client.rights.has('write', datasetName);
  const limit = isWriter ? 'maxUploadSize' : 'maxBodySize';
  return sendSuggestion(exchange, uploadedDocuments(exchange, limit));
}

async function sendSuggestion(exchange: Exchange, sources?: Sources): Promise<void> {
  const { dataset, parameters, request, service } = exchange;
  parameters.refuseReasoning('a suggestion', 'Run the operator infer first');
  const base = parameters.one('base') ?? service.settings.base;
  const strict = parameters.boolean('strict');
  const preview = parameters.boolean('preview');
  // The dataset checks it.
  const tables = parameters.json('tables') as SuggestOptions['tables'];
  const timeout = parameters.timeout(service.settings.timeout);
  const work = { kind: 'suggestion', dataset: dataset.name, text: request.method } as const;
  await service.queries.run(exchange, work, async () => {
    const deadline = new Deadline(exchange.signal, timeout);
    const suggestion = await dataset
      .suggestCube(sources, { base, tables, preview, signal: deadline.signal })
      .finally(() => deadline.lift());
    const { text, definition, warnings } = suggestion;
    if (strict) refuseWarnings(warnings);
    setWarnings(exchange, warnings);
    if (preview) sendJson(exchange, 200, suggestion);
    else if (request.accepts('application/yaml', 'application/json') === 'application/json')
      sendJson(exchange, 200, definition);
    else send(exchange, 200, 'application/yaml', text);
  });
}
