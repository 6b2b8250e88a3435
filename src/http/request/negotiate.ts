/**
 * Which format to answer in. An `Accept` that nothing fits gets the default rather than 406, since
 * clients send one list for every query form and parse by `Content-Type`.
 */
import type { BackendView } from '../../database/backend.js';
import type { ExportOptions } from '../../engine/query/export-options.js';
import type { SerializeOptions } from '../../engine/query/query-options.js';
import {
  EXPORT_FORMATS,
  RDF_FORMATS,
  RESULT_FORMATS,
  formatOfMediaType,
  formatOfName,
  isRdfFormat,
  type ExportFormat,
  type FormatNames,
} from '../../formats/formats.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Exchange } from '../exchange.js';
import { loadPackage } from '../packages.js';
import { HttpError } from '../problem.js';

const FORMAT_PARAMETERS = ['format', 'output', 'results'];
const MOST_REMEMBERED = 256;
const formatsByAccept = new Map<string, SerializeOptions>();

/**
 * A format for solutions and one for RDF, since the form of a query is known only to the worker that
 * parses it.
 */
export function queryFormats({ request, parameters }: Exchange): SerializeOptions {
  const accept = request.headers.accept ?? '*/*';
  let formats = formatsByAccept.get(accept);
  if (!formats) {
    formats = {
      resultFormat: accepted(RESULT_FORMATS, accept)[0],
      rdfFormat: accepted(RDF_FORMATS, accept)[0],
    };
    if (formatsByAccept.size === MOST_REMEMBERED) formatsByAccept.clear();
    if (accept.length < 2048) formatsByAccept.set(accept, formats);
  }
  if (!FORMAT_PARAMETERS.some((name) => parameters.has(name))) return formats;
  const names = FORMAT_PARAMETERS.flatMap((name) => parameters.all(name));
  return {
    resultFormat: firstNamed(RESULT_FORMATS, names) ?? formats.resultFormat,
    rdfFormat: firstNamed(RDF_FORMATS, names) ?? formats.rdfFormat,
  };
}

/** What `Accept` can ask a dataset to be, the default first. */
const { nquads, ...otherSyntaxes } = RDF_FORMATS;
const DATASET_FORMATS = { nquads, ...otherSyntaxes, graphml: EXPORT_FORMATS.graphml };

export function graphFormat(exchange: Exchange): ExportFormat {
  const named = namedFormat(exchange, EXPORT_FORMATS);
  if (named) return named;
  if (accepted(DATASET_FORMATS, exchange.request.headers.accept)[0] === 'graphml') return 'graphml';
  return queryFormats(exchange).rdfFormat ?? 'turtle';
}

/** Prefers a format that can carry the named graphs, if there are any. */
export function datasetFormat(exchange: Exchange, dataset: BackendView): ExportFormat {
  const named = namedFormat(exchange, EXPORT_FORMATS);
  const wanted = named ? [named] : accepted(DATASET_FORMATS, exchange.request.headers.accept);
  if (wanted.length === 0) return 'nquads';
  const { quads, defaultGraphTriples } = dataset.describe();
  const format = wanted.find(
    (format) => !isRdfFormat(format) || RDF_FORMATS[format].quads || quads === defaultGraphTriples,
  );
  if (format) return format;
  const problem = `${EXPORT_FORMATS[wanted[0]].title} cannot carry this dataset's named graphs.`;
  throw new QuadcubeError('invalid', `${problem} Ask for N-Quads, TriG or JSON-LD.`);
}

/** Whether the request asks for a dataset's quads, where JSON would describe it. */
export function prefersRdfToJson({ request, parameters }: Exchange): boolean {
  const named = parameters.all('format').filter((name) => name.toLowerCase() !== 'json');
  if (parameters.has('format')) return firstNamed(EXPORT_FORMATS, named) !== undefined;
  // No aliases: a browser accepts application/xml.
  const types = Object.values(DATASET_FORMATS).map(({ mediaType }) => mediaType);
  const Negotiator = loadPackage('negotiator');
  const accept = withoutParameters(request.headers.accept ?? '*/*');
  const negotiator = new Negotiator({ headers: { accept } });
  // A client that names JSON at all can read the description, and may be asking for it.
  if (negotiator.mediaTypes().includes('application/json')) return false;
  return types.includes(negotiator.mediaType(['application/json', ...types]) ?? '');
}

export function namedFormat<Format extends string>(
  { parameters }: Exchange,
  formats: Record<Format, FormatNames>,
): Format | undefined {
  const names = parameters.all('format');
  const format = firstNamed(formats, names);
  if (format || names.length === 0) return format;
  const known = Object.keys(formats).join(', ');
  throw new HttpError(400, `The parameter "format" must be one of ${known}.`);
}

/** How a property graph is spelled, going out or coming in. */
export function propertyGraphOptions({
  parameters,
  service,
}: Exchange): Pick<ExportOptions, 'base' | 'rawCsv'> {
  return {
    base: parameters.one('base') ?? service.settings.base,
    rawCsv: parameters.boolean('raw-csv') ?? service.settings.rawCsv,
  };
}

function firstNamed<Format extends string>(formats: Record<Format, FormatNames>, names: string[]) {
  return names.map((name) => formatOfName(formats, name)).find((format) => format !== undefined);
}

/** Best first. Among equals, the order of `formats` decides. */
function accepted<Format extends string>(formats: Record<Format, FormatNames>, accept = '*/*') {
  const plain = withoutParameters(accept);
  const all = Object.values<FormatNames>(formats);
  const aliases = all.flatMap(({ aliases }) => aliases).filter((alias) => plain.includes(alias));
  const Negotiator = loadPackage('negotiator');
  return new Negotiator({ headers: { accept: plain } })
    .mediaTypes([...all.map(({ mediaType }) => mediaType), ...aliases])
    .map((mediaType) => formatOfMediaType(formats, mediaType)!);
}

/** A charset or a profile is no reason to pass over a format. */
function withoutParameters(accept: string): string {
  return accept.replace(/;\s*(?!q=)[\w-]+=("[^"]*"|[^;,]*)/gi, '');
}
