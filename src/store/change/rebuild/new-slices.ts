/**
 * The cheap path of a rebuild, for predicates that are all new to a tensor of one shard. Their rows
 * are distributed straight into the buffer that they stay in and sorted there, with no object for each slice.
 */
import { checkBudget } from '../../../runtime/budget.js';
import { copyWords, newIds } from '../../../runtime/memory/buffers.js';
import { Slice } from '../../quads/slice.js';
import { PartitionedRows, HEAD } from './partitioned-rows.js';
import { countDistinct } from './encode-slice.js';
import type { Edit } from '../fragment.js';
import { GraphTally } from '../graph-tally.js';
import { EMPTIED, pack } from './pack.js';
import type { RebuiltSlices } from './rebuilt-slices.js';
import { dropRepeatedRows, sortBlock, sortByFirst } from './sort-block.js';

/**
 * The fraction of the rows that may be repeats. Repeats leave gaps, so with more the slices are
 * packed anew.
 */
const MOST_REPEATED = 0.02;

export function buildNewSlices(edits: Edit[], predicates: Uint32Array): RebuiltSlices {
  const [first] = predicates;
  const roomy =
    predicates.length === 1 &&
    edits.some(({ willMove, added }) => willMove && added.predicates.includes(first));
  const rows = new PartitionedRows(
    edits.map((edit) => edit.added),
    predicates,
    roomy,
  );
  const { buffer, offsets, sizes } = rows;
  const tally = new GraphTally();
  const added = finishSlices(rows, tally);
  const isTight = added >= (1 - MOST_REPEATED) * sizes.reduce((sum, size) => sum + size, 0);
  const wordsAt = (offset: number) =>
    offset === EMPTIED ? undefined : new Slice(0, buffer.subarray(offset), { shards: 1 }).words;
  return {
    predicates,
    ...(isTight ? { offsets, buffer } : pack(Array.from(offsets, wordsAt))),
    ...tally.totals(),
    ...(roomy && isTight && { roomy: first }),
    newlyScattered: newIds(0),
    added,
    removed: 0,
  };
}

/** Says how many quads they have. */
function finishSlices(rows: PartitionedRows, tally: GraphTally): number {
  let quads = 0;
  for (let slice = 0; slice < rows.sizes.length; slice++) {
    if (slice % 256 === 0) checkBudget();
    if (rows.sizes[slice] === 0) rows.offsets[slice] = EMPTIED;
    else quads += finishSlice(rows, slice, tally);
  }
  return quads;
}

function finishSlice(rows: PartitionedRows, slice: number, tally: GraphTally): number {
  const { buffer } = rows;
  const header = rows.offsets[slice];
  const first = header + HEAD;
  const written = rows.sizes[slice];
  const width = rows.widthOf(slice);
  sortBlock(buffer, first, first + written, written, width);
  const size = dropRepeatedRows(buffer, first, written, width);
  for (let c = 1; c < width && size < written; c++)
    copyWords(buffer, first + c * written, buffer, first + c * size, size);

  // Subjects and objects change places. A stable sort by object leaves the rest in order.
  const second = first + width * size;
  for (let c = 0; c < width; c++)
    copyWords(buffer, first + c * size, buffer, second + (c < 2 ? 1 - c : c) * size, size);
  sortByFirst(buffer, second, second + size, size, width);

  // The header as `Slice` reads it, and the end of the one shard.
  buffer[header] = buffer[first - 1] = size;
  buffer[header + 1] = rows.leastGraphs[slice];
  buffer[header + 2] = rows.greatestGraphs[slice];
  buffer[header + 3] = countDistinct(buffer, first, first + size);
  buffer[header + 4] = countDistinct(buffer, second, second + size);
  if (width === 2) tally.add(rows.leastGraphs[slice], size);
  else tally.addRows(buffer.subarray(second - size, second), 1);
  return size;
}
