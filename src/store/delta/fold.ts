import { finishCommit } from '../change/apply.js';
import type { Edit } from '../change/fragment.js';
import type { GroupedQuads } from '../change/quad-list.js';
import { rebuildInPortions } from '../change/rebuild/rebuild.js';
import { RowList } from '../../runtime/arrays/row-list.js';
import type { Snapshot, SnapshotData } from '../snapshot.js';
import { TermTable } from '../dictionary/term-table.js';
import type { SliceDelta } from './slice-delta.js';

/** The same quads under the same ids, with the delta worked into the slices that it touches. */
export function fold({
  data,
  dictionary,
  tensor,
  emptyGraphs,
}: Omit<Snapshot, 'hasGraph'>): SnapshotData {
  const sliceDeltas = [...tensor.delta.sliceDeltas.values()];
  const edit: Edit = {
    moves: new Uint32Array(0),
    removed: grouped(sliceDeltas, (sliceDelta) => sliceDelta.masked),
    added: grouped(sliceDeltas, (sliceDelta) => sliceDelta.current),
  };

  // The delta's table is still being written to, so its terms are copied to a layer of their own.
  const unstored = dictionary.layers.slice(data.layers.length);
  const layer = TermTable.merge(unstored);
  const rebuilt = rebuildInPortions(tensor.stored, [edit]);
  return finishCommit(
    { ...data, delta: undefined, emptyGraphs: [...emptyGraphs] },
    layer?.data,
    rebuilt,
  ).snapshot;
}

function grouped(
  sliceDeltas: SliceDelta[],
  rowsOf: (sliceDelta: SliceDelta) => Uint32Array[],
): GroupedQuads {
  const rows = new RowList();
  const starts = new Uint32Array(sliceDeltas.length + 1);
  sliceDeltas.forEach((sliceDelta, i) => {
    rows.append(rowsOf(sliceDelta));
    starts[i + 1] = rows.size;
  });
  return {
    predicates: Uint32Array.from(sliceDeltas, ({ predicate }) => predicate),
    starts,
    columns: rows.columns(),
  };
}
