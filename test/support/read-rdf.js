import { isLineFormat } from '#dist/formats/formats.js';
import { createParser } from '#dist/formats/read/create-parser.js';
import { listDocuments, openEach } from '#dist/formats/read/open-documents.js';
import { readLines } from '#dist/formats/read/lines/read-lines.js';
import { syntaxError } from '#dist/runtime/errors.js';
import { FragmentBuilder } from '#dist/store/change/fragment.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { DataFactory } from 'n3';
import { toRdfjs } from './terms.js';

/** One chunk through the line reader. Quads are arrays of three or four terms. */
export function readChunk(bytes, options = {}) {
  const builder = new FragmentBuilder(new Dictionary());
  const defaults = { name: 'data', format: 'nquads', labelPrefix: '', lenient: false };
  const read = readLines(Buffer.from(bytes), builder, { ...defaults, ...options });
  return { ...read, quads: quadsOf(builder) };
}

export function quadsOf(builder) {
  const { predicates, starts, columns } = builder.finish().added;
  return [...predicates].flatMap((predicate, i) =>
    Array.from({ length: starts[i + 1] - starts[i] }, (_, offset) => {
      const [subject, object, graph] = columns.map((column) => column[starts[i] + offset]);
      const ids = [subject, predicate, object, graph].filter((id) => id !== 0);
      return ids.map((id) => builder.dictionary.term(id));
    }),
  );
}

/** Reads a source the way a load does, but on one thread. */
export async function readRdf(source, { chunkSize = 1 << 16, ...settings } = {}) {
  const result = { quads: [], prefixes: {}, formats: [], skipped: 0 };
  for await (const [file, document] of openEach(await listDocuments([source], settings))) {
    const { format, base } = document;
    const options = { name: file.name, labelPrefix: '', lenient: false, ...settings, format, base };
    const read = isLineFormat(format) ? readLineChunks : parseChunks;
    await read(transferred(document.chunks(chunkSize)), options, result);
    result.formats.push(format);
  }
  return result;
}

async function* transferred(chunks) {
  for await (const chunk of chunks) yield structuredClone(chunk, { transfer: [chunk.buffer] });
}

async function readLineChunks(chunks, options, result) {
  let linesBefore = 0;
  for await (const chunk of chunks) {
    const { quads, lines, skipped, problems } = readChunk(chunk, options);
    if (skipped > 0 && !options.lenient) {
      const [{ message, line, column }] = problems;
      throw syntaxError(message, options.name, { line: linesBefore + line, column });
    }
    for (const quad of quads) result.quads.push(quad);
    result.skipped += skipped;
    linesBefore += lines;
  }
}

async function parseChunks(chunks, options, result) {
  const parser = await createParser(options, {
    quad: (...terms) => result.quads.push(terms.filter(Boolean)),
    prefix: (name, iri) => (result.prefixes[name] = iri),
  });
  for await (const chunk of chunks) await parser.write(chunk);
  await parser.end();
}

/** For comparing sets of quads. */
export const sortedLines = (quads) => [...new Set(quads.map((quad) => quad.join(' ')))].sort();

export const rdfjsQuads = (quads) =>
  [...new Map(quads.map((quad) => [quad.join(' '), quad])).values()].map((quad) =>
    DataFactory.quad(...quad.map(toRdfjs)),
  );

/** Numbers the anonymous nodes of all pieces through, as one parser does. */
export function renumbered(lines) {
  const label = /_:d1_anon(?:(\d+)_)?(\d+)\b/g;
  const order = (series, count) => Number(series ?? 0) * 2 ** 24 + Number(count);
  const all = new Set([...lines.join('\n').matchAll(label)].map(([, a, b]) => order(a, b)));
  const ranks = new Map([...all].sort((a, b) => a - b).map((key, rank) => [key, rank]));
  return lines
    .map((line) => line.replace(label, (_, a, b) => `_:${ranks.get(order(a, b))}`))
    .sort();
}
