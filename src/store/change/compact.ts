/** Gives back what changes leave behind, so that a dataset under churn stays bounded. */
import { thresholds } from '../../runtime/thresholds.js';
import { checkBudget } from '../../runtime/budget.js';
import { newIds } from '../../runtime/memory/buffers.js';
import { Dictionary } from '../dictionary/dictionary.js';
import { kindOf } from '../placement/placement.js';
import { stampsOf } from '../quads/stamps.js';
import { RowList } from '../../runtime/arrays/row-list.js';
import { EMPTY_SNAPSHOT, Snapshot, type SnapshotData } from '../snapshot.js';
import { Tensor, type TensorData } from '../quads/tensor.js';
import { TermTable } from '../dictionary/term-table.js';
import { finishCommit } from './apply.js';
import { assembleTensor } from './assemble.js';
import { rowsOf } from './difference.js';
import { pack } from './rebuild/pack.js';
import { place } from '../placement/place.js';
import { rebuildInPortions } from './rebuild/rebuild.js';
import { STORE_LIMITS } from '../limits.js';

const MANY_BUFFERS = 128;
const SMALL_BUFFER = 1 << 18;

/** `data` has no delta. Ids may change, and so may the shards of subjects. */
export function compact(data: SnapshotData): SnapshotData {
  const snapshot = new Snapshot(data);
  const terms = snapshot.dictionary.firstOverlayId;
  // Looking for unused terms takes a pass over all quads, so it waits until there may be many.
  const isDue = data.removedQuads >= Math.max(thresholds.compactedRemovals, terms / 8);
  if (isDue && TermTable.canMerge(snapshot.dictionary.layers)) {
    const used = usedIds(snapshot);
    if (used.reduce((count, flag) => count + flag, 0) < 0.75 * terms)
      return withoutUnusedTerms(snapshot, used);
    data = { ...data, removedQuads: 0 };
  }
  const { tensor, dictionary } = snapshot;
  // Components are placed anew after many additions: those went by hash, or may have linked components.
  if ((tensor.placement.components?.addedSince ?? 0) > tensor.size / 4) {
    const anew = place({ shards: tensor.shards, kind: 'component' }, tensor, [], dictionary);
    return finishCommit(data, undefined, rebuildInPortions(tensor, [], anew), anew).snapshot;
  }
  return { ...data, tensor: repack(tensor) };
}

function usedIds({ dictionary, tensor }: Snapshot): Uint32Array {
  const used = newIds(dictionary.firstOverlayId);
  for (const ids of [tensor.predicates, tensor.data.graphs]) for (const id of ids) used[id] = 1;
  for (const slice of tensor.slices()) {
    for (const {
      keys: [ids],
    } of [...slice.bySubject, ...slice.byObject]) {
      checkBudget();
      for (let row = 0; row < ids.length; row++) used[ids[row]] = 1;
    }
  }
  used[0] = 0;
  return used;
}

/** Turns `ids` from flags into each used term's new id. */
function withoutUnusedTerms(
  { data, dictionary, tensor }: Snapshot,
  ids: Uint32Array,
): SnapshotData {
  const layer = TermTable.createLayer(1);
  for (const table of dictionary.layers) {
    for (let i = 0; i < table.count; i++) {
      if ((i & 0xffff) === 0) checkBudget();
      if (ids[table.firstId + i] !== 0) ids[table.firstId + i] = layer.adopt(table, i);
    }
  }

  const rows = new RowList(tensor.size);
  const starts = newIds(tensor.predicates.length + 1);
  [...tensor.slices()].forEach((slice, i) => {
    for (let shard = 0; shard < tensor.shards; shard++) {
      checkBudget();
      rows.append(rowsOf(slice, shard).map((column) => column.map((id) => ids[id])));
    }
    starts[i + 1] = rows.size;
  });
  const added = {
    predicates: tensor.predicates.map((id) => ids[id]),
    starts,
    columns: rows.columns(),
  };
  const removed = { predicates: newIds(0), starts: newIds(1), columns: [] };
  const [none, edits] = [new Tensor(EMPTY_SNAPSHOT.tensor), [{ moves: newIds(0), removed, added }]];
  const choice = { shards: tensor.shards, kind: kindOf(tensor.placement) };
  const anew = place(choice, none, edits, new Dictionary([layer]));
  const rebuilt = rebuildInPortions(none, edits, anew);
  const empty = { ...data, layers: [], tensor: EMPTY_SNAPSHOT.tensor, removedQuads: 0 };
  return finishCommit(empty, layer.data, rebuilt, anew).snapshot;
}

/** Moves the slices out of buffers that are mostly replaced ones, and out of small buffers once they are many. */
function repack(tensor: Tensor): TensorData {
  const { buffers, places } = tensor.data;
  const slices = [...tensor.slices()];
  const inUse = buffers.map(() => 0);
  slices.forEach(({ words }, i) => (inUse[places[2 * i]] += words.length));
  const isWasteful = (b: number) =>
    2 * inUse[b] < buffers[b].length || (buffers.length > MANY_BUFFERS && inUse[b] < SMALL_BUFFER);
  // They go into one buffer. Those for which it has no room wait for the next time.
  let room = STORE_LIMITS.wordsInBuffer;
  const moved = slices.filter(
    ({ words }, i) => isWasteful(places[2 * i]) && (room -= words.length) >= 0,
  );
  if (moved.length === 0) return tensor.data;

  const predicates = Uint32Array.from(moved, ({ predicate }) => predicate);
  const unchanged = {
    graphs: newIds(0),
    growth: new Float64Array(0),
    newlyScattered: newIds(0),
    added: 0,
    removed: 0,
  };
  const packed = assembleTensor(tensor.data, [
    { predicates, ...pack(moved.map(({ words }) => words)), ...unchanged },
  ]);
  // The slices are the same in another place, so their indexes still hold.
  return { ...packed, stamps: stampsOf(tensor.data).stamps, roots: tensor.data.roots };
}
