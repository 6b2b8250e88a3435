import { finishCommit } from '../change/apply.js';
import type { Edit } from '../change/fragment.js';
import type { GroupedQuads } from '../change/quad-list.js';
import { rebuildInShares } from '../change/rebuild/rebuild.js';
import { RowList } from '../../runtime/arrays/row-list.js';
import type { Snapshot, SnapshotData } from '../snapshot.js';
import { TermTable } from '../dictionary/term-table.js';
import type { Patch } from './patch.js';

/** The same quads under the same ids, with the delta worked into the slices that it touches. */
export function fold({
  data,
  dictionary,
  tensor,
  emptyGraphs,
}: Omit<Snapshot, 'hasGraph'>): SnapshotData {
  const patches = [...tensor.delta.patches.values()];
  const edit: Edit = {
    moves: new Uint32Array(0),
    removed: grouped(patches, (patch) => patch.masked),
    added: grouped(patches, (patch) => patch.current),
  };

  // The journal's table is still being written to, so its terms are copied to a layer of their own.
  const unstored = dictionary.layers.slice(data.layers.length);
  const layer = TermTable.merge(unstored);
  const rebuilt = rebuildInShares(tensor.stored, [edit]);
  return finishCommit(
    { ...data, journal: undefined, emptyGraphs: [...emptyGraphs] },
    layer?.data,
    rebuilt,
  ).snapshot;
}

function grouped(patches: Patch[], rowsOf: (patch: Patch) => Uint32Array[]): GroupedQuads {
  const rows = new RowList();
  const starts = new Uint32Array(patches.length + 1);
  patches.forEach((patch, i) => {
    rows.append(rowsOf(patch));
    starts[i + 1] = rows.size;
  });
  return {
    predicates: Uint32Array.from(patches, ({ predicate }) => predicate),
    starts,
    columns: rows.columns(),
  };
}
