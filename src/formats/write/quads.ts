/** The writer for each RDF format. */
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { RDF_FORMATS, type RdfFormat } from '../formats.js';
import type { ByteWriter } from './byte-writer.js';
import { DescriptionWriter } from './descriptions.js';
import { JsonLdSyntax } from './json-ld.js';
import { createLineWriter } from './lines.js';
import { RdfXmlSyntax } from './rdf-xml.js';
import { TurtleSyntax } from './turtle.js';
import { refuseNamedGraphs, type QuadColumns, type QuadWriter } from './writer.js';

export { createPatchWriter, type PatchWriter } from './lines.js';
export type { QuadColumns, QuadWriter };

type Create = (
  dictionary: Dictionary,
  out: ByteWriter,
  prefixes: Record<string, string>,
) => QuadWriter;

const turtle: Create = (dictionary, out, prefixes) =>
  new DescriptionWriter(dictionary, new TurtleSyntax(dictionary, out, prefixes));

const WRITERS: Record<RdfFormat, Create> = {
  nquads: createLineWriter,
  ntriples: createLineWriter,
  turtle,
  trig: turtle,
  rdfxml: (dictionary, out, prefixes) =>
    new DescriptionWriter(dictionary, new RdfXmlSyntax(dictionary, out, prefixes)),
  jsonld: (dictionary, out) => new DescriptionWriter(dictionary, new JsonLdSyntax(dictionary, out)),
};

/** `prefixes` maps names, without the colon, to namespaces. Those that are of use get declared. */
export function createQuadWriter(
  format: RdfFormat,
  dictionary: Dictionary,
  out: ByteWriter,
  prefixes: Record<string, string>,
): QuadWriter {
  const writer = WRITERS[format](dictionary, out, prefixes);
  if (RDF_FORMATS[format].quads) return writer;
  return {
    write(quads) {
      refuseNamedGraphs(format, dictionary, quads);
      writer.write(quads);
    },
    end: () => writer.end(),
  };
}
