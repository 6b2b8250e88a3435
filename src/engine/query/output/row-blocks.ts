/** Solutions that one worker finds and any may write. Writing is most of the work on a long result. */
import type { ResultFormat } from '../../../formats/formats.js';
import { columnOf, inBatches, type Batch } from '../../../sparql/batch.js';
import { mapIds, newIds } from '../../../runtime/memory/buffers.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { TermTable, type TermTableData } from '../../../store/dictionary/term-table.js';
import { CHUNK_BYTES } from './chunk-buffers.js';

/**
 * The terms in one step of writing. A writer first fetches the text of all of them, which must then
 * stay in the cache.
 */
const TERMS_PER_STEP = 1024;
/**
 * The bounds on a block's steps. Fewer would not be worth a task. With more, the ids of a few blocks
 * would not fit one buffer.
 */
const [FEWEST_STEPS, MOST_STEPS] = [8, 100];

/** All that writing some rows takes, so it needs neither a session nor a snapshot. */
export interface RowBlock {
  format: ResultFormat;
  variables: string[];
  size: number;
  columns: Uint32Array[];
  /** The snapshot's dictionary, which is shared, and last the computed terms that these rows have. */
  layers: TermTableData[];
}

/** Cuts batches to the size that a writer takes at once. */
export function* inSteps(batches: Iterable<Batch>, width: number): Generator<Batch> {
  const rows = rowsPerStep(width);
  for (const batch of batches) {
    if (batch.size > rows) yield* inBatches(batch, rows);
    else yield batch;
  }
}

const rowsPerStep = (width: number) => Math.ceil(TERMS_PER_STEP / (width || 1));

/** Blocks of about so many rows, out of what `inSteps` gives. Each lasts only until the next is asked for. */
export function* inBlocks(
  steps: Iterable<Batch>,
  rows: number,
  dictionary: Dictionary,
  { format, variables }: Pick<RowBlock, 'format' | 'variables'>,
): Generator<RowBlock> {
  const { overlay, layers, firstOverlayId } = dictionary;
  const stored = layers.map(({ data }) => data);
  const step = rowsPerStep(variables.length);
  const full = Math.min(Math.max(rows, FEWEST_STEPS * step), MOST_STEPS * step);
  const columns = variables.map(() => newIds(full + step));
  let [size, computed] = [0, TermTable.create(firstOverlayId)];
  const block = () => ({ format, variables, size, columns, layers: [...stored, computed.data] });
  for (const batch of steps) {
    for (let c = 0; c < columns.length; c++) {
      const ids = columnOf(batch, c);
      columns[c].set(overlay.count > 0 ? adopted(ids, overlay, computed) : ids, size);
    }
    size += batch.size;
    if (size < full && computed.textBytes < CHUNK_BYTES) continue;
    yield block();
    [size, computed] = [0, TermTable.create(firstOverlayId)];
  }
  if (size > 0) yield block();
}

/** With the ids that the one table's terms get in the other. */
function adopted(ids: Uint32Array, from: TermTable, to: TermTable): Uint32Array {
  const { firstId } = from;
  return mapIds(ids, (id) => (id < firstId ? id : to.adopt(from, id - firstId)));
}

/** A copy that lasts. Its columns are in `room` if they fit, so that no message copies them again. */
export function keepBlock(block: RowBlock, room: Uint8Array): RowBlock {
  const { size } = block;
  const fits = 4 * size * block.columns.length <= room.length;
  const columns = block.columns.map((ids, c) => {
    const kept = fits
      ? new Uint32Array(room.buffer, room.byteOffset + 4 * size * c, size)
      : newIds(size);
    kept.set(ids.subarray(0, size));
    return kept;
  });
  return { ...block, columns };
}
