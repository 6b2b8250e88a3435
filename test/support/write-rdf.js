import { ByteWriter } from '#dist/formats/write/byte-writer.js';
import { createQuadWriter } from '#dist/formats/write/quads.js';
import { createResultWriter } from '#dist/formats/write/results.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';

/** Rows of terms as `width` columns of ids. */
export function idColumns(dictionary, rows, width) {
  return Array.from({ length: width }, (_, c) =>
    Uint32Array.from(rows, (row) => (row[c] ? dictionary.intern(row[c]) : 0)),
  );
}

export function quadColumns(dictionary, quads) {
  const [subjects, predicates, objects, graphs] = idColumns(dictionary, quads, 4);
  return { size: quads.length, subjects, predicates, objects, graphs };
}

/** Takes and transfers the bytes after each batch, as a worker does. */
function writeInBatches(rows, batchSize, create, write) {
  const [dictionary, out] = [new Dictionary(), new ByteWriter()];
  const writer = create(dictionary, out);
  const parts = [];
  for (let at = 0; at < rows.length; at += batchSize) {
    write(writer, dictionary, rows.slice(at, at + batchSize));
    const bytes = out.take();
    parts.push(structuredClone(bytes, { transfer: [bytes.buffer] }));
  }
  writer.end();
  return Buffer.concat([...parts, out.take()]).toString();
}

export function writeQuads(format, quads, { prefixes = {}, batchSize = 5 } = {}) {
  return writeInBatches(
    quads,
    batchSize,
    (dictionary, out) => createQuadWriter(format, dictionary, out, prefixes),
    (writer, dictionary, batch) => writer.write(quadColumns(dictionary, batch)),
  );
}

export function writeResults(format, variables, rows) {
  return writeInBatches(
    rows,
    3,
    (dictionary, out) => createResultWriter(format, dictionary, out, variables),
    (writer, dictionary, batch) =>
      writer.write(idColumns(dictionary, batch, variables.length), batch.length),
  );
}
