import { ByteWriter } from '../../../formats/write/byte-writer.js';
import { createSequelWriter } from '../../../formats/write/results.js';
import { Dictionary } from '../../../store/dictionary/dictionary.js';
import { TermTable } from '../../../store/dictionary/term-table.js';
import { CHUNK_BYTES } from './chunk-buffers.js';
import { inSteps, type RowBlock } from './row-blocks.js';

/** A block is meant to be one chunk, but its rows may be longer than those it was sized by. */
const MOST_BYTES = 1.75 * CHUNK_BYTES;

export interface Written {
  bytes: Uint8Array;
  /** How many of the block's rows are written, with these. */
  rows: number;
}

let spare: ByteWriter | undefined;

/** Writes the block's rows after the first `from`, until the chunk is full. It goes in `into` if it fits. */
export function writeBlock({
  block: { format, variables, size, columns, layers },
  from,
  into,
}: {
  block: RowBlock;
  from: number;
  into: Uint8Array;
}): Written {
  const out = spare ?? new ByteWriter();
  spare = undefined;
  const dictionary = new Dictionary(layers.map((layer) => new TermTable(layer)));
  const write = createSequelWriter(format, dictionary, out, variables);
  const left = { size: size - from, columns: columns.map((ids) => ids.subarray(from)) };
  let rows = from;
  for (const step of inSteps([left], variables.length)) {
    write(step.columns, step.size);
    rows += step.size;
    if (out.size >= MOST_BYTES) break;
  }
  if (out.size <= into.length) spare = out;
  return { bytes: out.take(into), rows };
}
