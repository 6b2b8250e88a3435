/** The SPARQL Protocol: https://www.w3.org/TR/sparql11-protocol/ */
import type { QueryOptions } from '../../engine/query/query-options.js';
import { PLANNERS } from '../../sparql/planner/planners.js';
import { requireWrite } from '../access/authorize.js';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../problem.js';
import { datasetUrl } from '../request/addresses.js';
import { FORM, bodyText, mediaTypeOf } from '../request/body.js';
import { checkMatch, conditionOf, entityTag } from '../request/conditions.js';
import { addLongForm } from '../request/form.js';
import { queryFormats } from '../request/negotiate.js';
import { PIECE } from '../request/pieces.js';
import { sendOutput } from '../response/send-output.js';
import { sendJson } from '../response/send.js';
import { setWarnings } from '../response/warnings.js';

const DIRECT: Partial<Record<string, string>> = {
  'application/sparql-query': 'query',
  'application/sparql-update': 'update',
};

const EXPLAIN = ['plan', 'analyze'] as const;

/** The parameters that name graphs but have no effect on a query, or on an update, and what to use instead. */
const MISPLACED = {
  query: {
    'using-graph-uri': 'default-graph-uri',
    'using-named-graph-uri': 'named-graph-uri',
    graph: 'default-graph-uri',
  },
  update: {
    'default-graph-uri': 'using-graph-uri for its WHERE, or WITH',
    'named-graph-uri': 'using-named-graph-uri',
    graph: 'GRAPH or WITH',
  },
};

const HEADER_ADVICE =
  'Add the header "Content-Type: application/sparql-query" or "Content-Type: ' +
  'application/sparql-update", or send a form with the field "query" or "update".';

export async function getSparql(exchange: Exchange): Promise<void> {
  const { parameters } = exchange;
  if (parameters.has('update')) throw new HttpError(400, 'An update must be sent by POST.');
  const text = parameters.one('query');
  if (text !== undefined) return query(exchange, text);
  parameters.choice('explain', EXPLAIN);
  checkQueryOptions(exchange);
  // It lists the functions, which this thread may otherwise never load.
  const { describeService } = await import('./service-description.js');
  return describeService(exchange);
}

export async function postSparql(exchange: Exchange): Promise<void> {
  await readOperation(exchange);
  const strict = exchange.parameters.boolean('strict');
  const queryText = exchange.parameters.one('query');
  const updateText = exchange.parameters.one('update');
  if (updateText === undefined) {
    if (queryText !== undefined) return query(exchange, queryText);
    throw new HttpError(400, `The request has neither a query nor an update. ${HEADER_ADVICE}`);
  }
  if (queryText !== undefined) throw new HttpError(400, 'Send a query or an update, not both.');
  return update(exchange, updateText, strict);
}

/** Adds what the body holds to the parameters of the URL. */
async function readOperation(exchange: Exchange): Promise<void> {
  const { request, parameters } = exchange;
  const mediaType = mediaTypeOf(request);
  const name = mediaType.startsWith('application/') ? DIRECT[mediaType] : undefined;
  if (name && /charset="?utf-?(16|32)/i.test(request.headers['content-type']!))
    throw new HttpError(415, `The ${name} must be sent in UTF-8.`);
  const body = await bodyText(exchange);
  if (name) parameters.append(name, body);
  else if (mediaType === FORM && body.length <= PIECE) parameters.add(body);
  else if (mediaType === FORM) await addLongForm(exchange, body);
  else if (body !== '') throw new HttpError(415, `The type of the body is wrong. ${HEADER_ADVICE}`);
}

function query(exchange: Exchange, text: string): Promise<void> {
  const { dataset, parameters, request, service } = exchange;
  refuseMisplaced(exchange, 'query');
  if (request.headers['if-match'] !== undefined) checkMatch(exchange, dataset.version);
  const explain = parameters.choice('explain', EXPLAIN);
  const asked = Object.assign(queryParameters(exchange), queryFormats(exchange));
  const inline = !explain && dataset.serializeInline?.(text, asked);
  if (inline) return sendOutput(exchange, inline);

  const options = { ...asked, signal: exchange.signal };
  return service.queries.run(exchange, { kind: 'query', dataset: dataset.name, text }, async () => {
    if (!explain) {
      const output = await dataset.serializeQuery(text, options);
      setWarnings(exchange, output.warnings ?? []);
      return sendOutput(exchange, output);
    }
    const explanation = await dataset.explain(text, { ...options, analyze: explain === 'analyze' });
    setWarnings(exchange, explanation.warnings ?? []);
    sendJson(exchange, 200, explanation);
  });
}

function update(exchange: Exchange, text: string, strict?: boolean): Promise<void> {
  const { dataset, parameters, response, service } = exchange;
  requireWrite(exchange);
  if (parameters.has('explain')) throw new HttpError(400, 'Only a query can be explained.');
  if (parameters.one('cell')) {
    const advice = "In an update, name the cell's module with GRAPH or WITH.";
    throw new HttpError(400, `Only a query can have a cell as its default graph. ${advice}`);
  }
  parameters.refuseReasoning('an update', 'Its WHERE sees only asserted triples');
  refuseMisplaced(exchange, 'update');
  checkQueryOptions(exchange);
  const options = Object.assign(sharedOptions(exchange), {
    defaultGraphs: graphsIn(exchange, 'using-graph-uri'),
    namedGraphs: graphsIn(exchange, 'using-named-graph-uri'),
    condition: conditionOf(exchange),
    strict,
  });
  return service.queries.run(
    exchange,
    { kind: 'update', dataset: dataset.name, text },
    async () => {
      const { added, removed, version, warnings } = await (dataset.updateInline?.(text, options) ??
        dataset.update(text, { ...options, signal: exchange.signal }));
      response.setHeader('ETag', entityTag(version));
      if (warnings) setWarnings(exchange, warnings);
      sendJson(exchange, 200, { added, removed, warnings });
    },
  );
}

function refuseMisplaced(exchange: Exchange, kind: keyof typeof MISPLACED): void {
  for (const [name, instead] of Object.entries(MISPLACED[kind])) {
    if (exchange.parameters.has(name) && graphsIn(exchange, name).length > 0)
      throw new HttpError(
        400,
        `The parameter "${name}" has no effect on this ${kind}. Use ${instead}.`,
      );
  }
}

export function queryOptions(exchange: Exchange): QueryOptions {
  return { ...queryParameters(exchange), signal: exchange.signal };
}

function queryParameters(exchange: Exchange): QueryOptions {
  const { parameters } = exchange;
  return Object.assign(sharedOptions(exchange), {
    defaultGraphs: graphsIn(exchange, 'default-graph-uri'),
    namedGraphs: graphsIn(exchange, 'named-graph-uri'),
    cell: parameters.one('cell') || undefined,
    reasoning: parameters.reasoning(),
    planner: parameters.choice('planner', PLANNERS),
    strict: parameters.boolean('strict'),
  });
}

/** A wrong value is refused before any work, and also where no query comes to use it. */
export function checkQueryOptions(exchange: Exchange): void {
  queryParameters(exchange);
}

function sharedOptions(exchange: Exchange) {
  const { parameters, service } = exchange;
  return {
    timeout: parameters.timeout(service.settings.timeout),
    base: service.settings.base ?? datasetUrl(exchange, '/sparql'),
    unionDefaultGraph: parameters.boolean('union-default-graph'),
  };
}

/** Forms send the fields that were left empty too. */
function graphsIn({ parameters }: Exchange, name: string): string[] {
  return parameters.all(name).filter(Boolean);
}
