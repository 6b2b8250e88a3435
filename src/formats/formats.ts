/** The formats and their names. The main thread loads this, so it imports nothing. */

export type RdfFormat = 'nquads' | 'ntriples' | 'turtle' | 'trig' | 'rdfxml' | 'jsonld';

export type PropertyGraphFormat = 'graphml' | 'neo4j-nodes' | 'neo4j-edges';

export type ExportFormat = RdfFormat | PropertyGraphFormat;

export type TableFormat = 'csv' | 'tsv' | 'parquet' | 'geojson';

/** A `neo4j` file holds nodes or edges, and its header says which. So does `csv` or `tsv` with such a header.
 * An `edge-list` is a plain table that is to be read as edges or nodes, which nothing but a request can say. */
export type InputFormat = RdfFormat | 'graphml' | 'neo4j' | 'edge-list' | TableFormat;

export type ResultFormat = 'json' | 'xml' | 'csv' | 'tsv';

export interface FormatNames {
  /** What messages call it. */
  title: string;
  mediaType: string;
  /** Other media types that clients use for it. */
  aliases: string[];
  /** Without the dot, the usual one first. */
  extensions: string[];
}

export const RDF_FORMATS: Record<RdfFormat, FormatNames & { quads: boolean }> = {
  turtle: {
    title: 'Turtle',
    mediaType: 'text/turtle',
    aliases: [
      'application/turtle',
      'application/x-turtle',
      'text/n3',
      'text/rdf+n3',
      'application/x-turtlestar',
    ],
    extensions: ['ttl', 'turtle', 'n3', 'ttls'],
    quads: false,
  },
  ntriples: {
    title: 'N-Triples',
    mediaType: 'application/n-triples',
    aliases: ['text/plain', 'text/ntriples'],
    extensions: ['nt', 'ntriples'],
    quads: false,
  },
  nquads: {
    title: 'N-Quads',
    mediaType: 'application/n-quads',
    aliases: ['text/x-nquads', 'text/nquads'],
    extensions: ['nq', 'nquads'],
    quads: true,
  },
  trig: {
    title: 'TriG',
    mediaType: 'application/trig',
    aliases: ['application/x-trig', 'application/x-trigstar'],
    extensions: ['trig', 'trigs'],
    quads: true,
  },
  rdfxml: {
    title: 'RDF/XML',
    mediaType: 'application/rdf+xml',
    aliases: ['application/xml', 'text/xml'],
    extensions: ['rdf', 'owl', 'rdfs', 'xml'],
    quads: false,
  },
  jsonld: {
    title: 'JSON-LD',
    mediaType: 'application/ld+json',
    aliases: ['application/json'],
    extensions: ['jsonld', 'json'],
    quads: true,
  },
};

const graphml: FormatNames = {
  title: 'GraphML',
  mediaType: 'application/graphml+xml',
  aliases: [],
  extensions: ['graphml'],
};

/** No media type or extension tells nodes from edges, so those formats go by name alone. */
export const EXPORT_FORMATS: Record<ExportFormat, FormatNames> = {
  ...RDF_FORMATS,
  graphml,
  'neo4j-nodes': { title: 'CSV of nodes', mediaType: 'text/csv', aliases: [], extensions: [] },
  'neo4j-edges': { title: 'CSV of edges', mediaType: 'text/csv', aliases: [], extensions: [] },
};

export const INPUT_FORMATS: Record<InputFormat, FormatNames> = {
  ...RDF_FORMATS,
  graphml,
  csv: { title: 'CSV', mediaType: 'text/csv', aliases: ['application/csv'], extensions: ['csv'] },
  tsv: {
    title: 'TSV',
    mediaType: 'text/tab-separated-values',
    aliases: ['text/tsv'],
    extensions: ['tsv', 'tab'],
  },
  parquet: {
    title: 'Parquet',
    mediaType: 'application/vnd.apache.parquet',
    aliases: ['application/x-parquet', 'application/parquet'],
    extensions: ['parquet', 'pq'],
  },
  geojson: {
    title: 'GeoJSON',
    mediaType: 'application/geo+json',
    aliases: ['application/vnd.geo+json'],
    extensions: ['geojson'],
  },
  'edge-list': { title: 'CSV', mediaType: 'text/csv', aliases: [], extensions: [] },
  neo4j: { title: 'CSV', mediaType: 'text/csv', aliases: [], extensions: [] },
};

export const isTableFormat = (format: string | undefined): format is TableFormat =>
  format === 'csv' || format === 'tsv' || format === 'parquet' || format === 'geojson';

export const isRdfFormat = (format: string): format is RdfFormat =>
  Object.hasOwn(RDF_FORMATS, format);

export const RESULT_FORMATS: Record<ResultFormat, FormatNames> = {
  json: {
    title: 'JSON',
    mediaType: 'application/sparql-results+json',
    aliases: ['application/json'],
    extensions: ['srj', 'json'],
  },
  xml: {
    title: 'XML',
    mediaType: 'application/sparql-results+xml',
    aliases: ['application/xml', 'text/xml'],
    extensions: ['srx', 'xml'],
  },
  csv: { title: 'CSV', mediaType: 'text/csv', aliases: [], extensions: ['csv'] },
  tsv: {
    title: 'TSV',
    mediaType: 'text/tab-separated-values',
    aliases: ['text/tsv'],
    extensions: ['tsv'],
  },
};

/** One statement to a line, so that any run of whole lines can be read alone. */
export function isLineFormat(format: InputFormat): format is 'nquads' | 'ntriples' {
  return format === 'nquads' || format === 'ntriples';
}

/** One of the tables above. */
type Formats<Format extends string> = Record<Format, FormatNames>;

function find<Format extends string>(
  formats: Formats<Format>,
  test: (names: FormatNames, format: Format) => boolean,
): Format | undefined {
  return (Object.keys(formats) as Format[]).find((format) => test(formats[format], format));
}

/** Takes a whole `Content-Type`, parameters and all. */
export function formatOfMediaType<Format extends string>(
  formats: Formats<Format>,
  contentType: string,
): Format | undefined {
  const type = contentType.split(';')[0].trim().toLowerCase();
  const isOfType = ({ mediaType, aliases, extensions }: FormatNames) =>
    extensions.length > 0 && (mediaType === type || aliases.includes(type));
  return find(formats, isOfType);
}

/** In lower case, and looking past a compression's: `nt` for `dump.NT.gz`. Empty if there is none. */
export function extensionOf(fileName: string): string {
  const name = fileName.toLowerCase().replace(/\.(gz|gzip|bz2|xz|zst|lz4|zip|7z)$/, '');
  return /\.(\w+)$/.exec(name)?.[1] ?? '';
}

export function formatOfFileName<Format extends string>(
  formats: Formats<Format>,
  fileName: string,
): Format | undefined {
  const extension = extensionOf(fileName);
  return find(formats, ({ extensions }) => extensions.includes(extension));
}

/** By whatever a user would type: `N-Triples`, `nt`, `rdf/xml`, `text/turtle`. */
export function formatOfName<Format extends string>(
  formats: Formats<Format>,
  name: string,
): Format | undefined {
  const word = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  return (
    find(
      formats,
      ({ extensions }, format) => format.replace('-', '') === word || extensions.includes(word),
    ) ??
    // A plus sign in a URL's query arrives as a space.
    formatOfMediaType(formats, name.trim().replace(/\b \b/, '+'))
  );
}
