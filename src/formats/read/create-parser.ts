/** The parser for each input format. */
import { QuadcubeError } from '../../runtime/errors.js';
import { isTableFormat, type InputFormat, type TableFormat } from '../formats.js';
import { decodingParser, type Parser } from './text/decoding-parser.js';
import { DocumentTerms, type TextParser } from './document-terms.js';
import type { QuadSink, ReadOptions } from './read-options.js';

export type { QuadSink };

const turtle = () => import('./turtle/turtle.js');

/** Each is loaded on first use. Line formats, Turtle and TriG have much faster ways in: `readLines` and `readPiece`. */
const PARSERS: Record<
  Exclude<InputFormat, 'neo4j' | 'edge-list' | TableFormat>,
  () => Promise<{ parser(terms: DocumentTerms): TextParser }>
> = {
  nquads: turtle,
  ntriples: turtle,
  turtle,
  trig: turtle,
  rdfxml: () => import('./xml/rdf-xml.js'),
  jsonld: () => import('./json-ld/json-ld.js'),
  graphml: () => import('../property-graph/read-graphml.js'),
};

/** A parser for one document, which must be read in order and on one thread. */
export async function createParser(options: ReadOptions, sink: QuadSink): Promise<Parser> {
  if (options.format === 'neo4j')
    return (await import('../property-graph/read-tables.js')).tablesParser(options, sink);
  if (isTableFormat(options.format) || options.format === 'edge-list') {
    const problem = `${options.name} is a plain table, which this back end does not load`;
    const advice = 'Load it without Spark, and export it as N-Quads';
    throw new QuadcubeError('unsupported', `${problem}. ${advice}.`);
  }
  const terms = new DocumentTerms(options, sink);
  return decodingParser(
    (await PARSERS[options.format]()).parser(terms),
    options.name,
    terms.limits,
    options.resume?.before?.end,
  );
}
