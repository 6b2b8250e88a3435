/**
 * From Spark's rows of terms to the bytes of a format. The writers are the embedded engine's, which
 * want ids, so the terms pass through a dictionary that is emptied again and again.
 */
import { setImmediate } from 'node:timers/promises';
import type { RdfFormat, ResultFormat } from '../../formats/formats.js';
import { ByteWriter } from '../../formats/write/byte-writer.js';
import { PAGE_QUADS } from '../../formats/write/descriptions.js';
import { createQuadWriter } from '../../formats/write/quads.js';
import { createResultWriter } from '../../formats/write/results.js';
import type { CubeTable } from '../../olap/table/table.js';
import { inSteps } from '../../engine/query/output/row-blocks.js';
import { textsOf, type Batch } from '../connect/arrow.js';
import { DEFAULT_GRAPH } from '../warehouse/snapshot.js';
import { Dictionary } from '../../store/dictionary/dictionary.js';

const CHUNK_BYTES = 1 << 20;

type Batches = AsyncIterable<Batch>;
type Terms = (string | null)[];

export async function* writeSolutions(
  batches: Batches,
  format: ResultFormat,
  variables: string[],
): AsyncGenerator<Uint8Array> {
  const [dictionary, out] = [new Dictionary(), new ByteWriter()];
  const writer = createResultWriter(format, dictionary, out, variables);
  for await (const batch of batches) {
    const columns = variables.map((_, column) => idsOf(textsOf(batch, column), dictionary));
    writer.write(columns, batch.numRows);
    dictionary.dropOverlay();
    if (out.size >= CHUNK_BYTES) yield out.take();
  }
  writer.end();
  yield out.take();
}

/** For rows that Node holds. Other requests get their turn between chunks. */
export async function* writeColumns(
  table: CubeTable,
  format: ResultFormat,
): AsyncGenerator<Uint8Array> {
  const { dictionary, variables } = table;
  const out = new ByteWriter();
  const writer = createResultWriter(format, dictionary, out, variables);
  for (const { columns, size } of inSteps([table], variables.length)) {
    writer.write(columns, size);
    if (out.size >= CHUNK_BYTES) yield await setImmediate(out.take());
  }
  writer.end();
  yield out.take();
}

/** The columns are s, p, o and, unless these are triples, g. */
export async function* writeQuads(
  batches: Batches,
  format: RdfFormat,
  prefixes: Record<string, string>,
): AsyncGenerator<Uint8Array> {
  const [dictionary, out] = [new Dictionary(), new ByteWriter()];
  const writer = createQuadWriter(format, dictionary, out, prefixes);
  let roomInPage = PAGE_QUADS;
  for await (const batch of batches) {
    const columns = batch.names.map((_, column) => textsOf(batch, column));
    while (columns[0].length > 0) {
      const [subjects, predicates, objects, graphs] = columns.map((terms) =>
        idsOf(terms.splice(0, roomInPage), dictionary),
      );
      writer.write({ size: subjects.length, subjects, predicates, objects, graphs });
      // A nested syntax holds on to ids until its page is full.
      if ((roomInPage -= subjects.length) > 0) continue;
      dictionary.dropOverlay();
      roomInPage = PAGE_QUADS;
    }
    if (out.size >= CHUNK_BYTES) yield out.take();
  }
  writer.end();
  yield out.take();
}

/** For rows of one column that the executors have made into lines, line feeds included. */
export async function* copyLines(
  batches: Batches,
  [head, tail] = ['', ''],
): AsyncGenerator<Uint8Array> {
  let text = head;
  for await (const batch of batches) {
    text += textsOf(batch, 0).join('');
    if (text.length < CHUNK_BYTES) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text + tail);
}

export function idsOf(terms: Terms, dictionary: Dictionary): Uint32Array {
  return Uint32Array.from(terms, (term) =>
    term === null || term === DEFAULT_GRAPH ? 0 : dictionary.intern(term),
  );
}
