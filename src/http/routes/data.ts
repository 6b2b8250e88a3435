/** The Graph Store Protocol: https://www.w3.org/TR/sparql11-http-rdf-update/ */
import { graphName } from '../../engine/graph-term.js';
import type { LoadStage } from '../../engine/load/load-options.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Exchange } from '../exchange.js';
import type { Work } from '../monitoring/running-queries.js';
import { HttpError } from '../problem.js';
import { datasetUrl } from '../request/addresses.js';
import { checkMatch, entityTag, isUnmodified, writeOptions } from '../request/conditions.js';
import { uploadWithCube } from '../request/cube-upload.js';
import { datasetFormat, graphFormat, propertyGraphOptions } from '../request/negotiate.js';
import { gainsByGzip, sendOutput } from '../response/send-output.js';
import { sendJson, sendNothing } from '../response/send.js';
import { setWarnings } from '../response/warnings.js';

/** The parameters of a write. It refuses others, since a mistyped `graph` would aim it at the whole dataset. */
const WRITE_PARAMETERS = ['graph', 'default', 'base', 'lenient', 'format', 'raw-csv'];

export async function getData(exchange: Exchange): Promise<void> {
  const { dataset, request, response, signal } = exchange;
  exchange.parameters.refuseReasoning('an export', 'Ask /sparql with a CONSTRUCT query');
  const graph = graphOf(exchange);
  if (graph !== undefined && !(await dataset.hasGraph(graph, signal)))
    throw new QuadcubeError('not-found', `There is no graph <${graph}>.`);
  const options = { graph, ...propertyGraphOptions(exchange), signal };
  const format = graph ? graphFormat(exchange) : datasetFormat(exchange, dataset);
  // Nothing is awaited from here to the export, so both are of one snapshot.
  const { version } = dataset;
  checkMatch(exchange, version);
  const isUsual = format === (graph ? 'turtle' : 'nquads');
  // The size is not known yet, so an answer too small to compress has the coding's tag too.
  const tag = entityTag(version, !isUsual && format, gainsByGzip(request) && 'gzip');
  response.setHeader('ETag', tag);
  if (isUnmodified(exchange, tag)) return sendNothing(exchange, 304);
  await sendOutput(exchange, await dataset.export({ ...options, format }));
}

/** PUT and POST. */
export async function uploadData(exchange: Exchange): Promise<void> {
  const { dataset, parameters, request, response, service } = exchange;
  parameters.allowOnly([...WRITE_PARAMETERS, 'cube', 'table', 'strict']);
  const graph = graphOf(exchange);
  const address = graph && graph !== 'default' ? graph : datasetUrl(exchange, '/data');
  const { base, rawCsv } = propertyGraphOptions(exchange);
  const options = {
    graph,
    replace: request.method === 'PUT',
    base,
    address,
    rawCsv,
    lenient: parameters.boolean('lenient') ?? service.settings.lenient,
    strict: parameters.boolean('strict'),
    ...writeOptions(exchange, graph),
  };
  const text = `${request.method} ${graph ?? 'the dataset'}`;
  const work: Work = { kind: 'upload', dataset: dataset.name, text };
  const onStage = (stage: LoadStage, progress?: number) =>
    void Object.assign(work, { stage, progress });
  await service.queries.run(exchange, work, async () => {
    const { sources, cube } = await uploadWithCube(exchange);
    const { version, created, ...report } = await dataset.load(sources, {
      ...options,
      cube,
      onStage,
    });
    setWarnings(exchange, report.warnings);
    response.setHeader('ETag', entityTag(version));
    sendJson(exchange, created ? 201 : 200, report);
  });
}

export async function deleteData(exchange: Exchange): Promise<void> {
  exchange.parameters.allowOnly(WRITE_PARAMETERS);
  const graph = graphOf(exchange);
  const { version } = await exchange.dataset.dropGraph(graph, writeOptions(exchange, graph));
  exchange.response.setHeader('ETag', entityTag(version));
  sendNothing(exchange);
}

/** An IRI, `default`, or undefined for the whole dataset. */
function graphOf(exchange: Exchange): string | undefined {
  const { parameters, request } = exchange;
  const names = [...parameters.all('graph'), ...parameters.all('default').map(() => 'default')];
  if (request.params.path) {
    const path = request.path.replace(/^(\/datasets\/[^/]+)?\/data/i, '/data');
    names.push(datasetUrl(exchange, path));
  }
  if (names.length > 1) throw new HttpError(400, 'Name one graph or the default graph, not both.');
  const [graph] = names;
  // A wrong name is refused before the write waits for its turn.
  if (graph !== undefined) graphName(graph);
  return graph;
}
