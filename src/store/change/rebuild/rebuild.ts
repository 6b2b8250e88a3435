/** The second phase of a commit: the slices that the edits touch are built anew, in parallel portions. */
import { checkBudget } from '../../../runtime/budget.js';
import { IdList, newIds, scratchIds } from '../../../runtime/memory/buffers.js';
import type { Placement } from '../../placement/placement.js';
import { RowList } from '../../../runtime/arrays/row-list.js';
import { indexOfSorted } from '../../../runtime/arrays/search.js';
import { Slice } from '../../quads/slice.js';
import type { Tensor } from '../../quads/tensor.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { rowsMissing } from '../../quads/rows-missing.js';
import { rowsOf } from '../difference.js';
import { encodeSlice } from './encode-slice.js';
import type { Edit } from '../fragment.js';
import { GraphTally } from '../graph-tally.js';
import { Moves } from '../moves.js';
import { buildNewSlices } from './new-slices.js';
import { moveSlice } from './move-slice.js';
import { pack } from './pack.js';
import { inOrder, PortionRows, type Rows } from './portion-rows.js';
import { planPortions } from './portions.js';
import type { RebuiltSlices } from './rebuilt-slices.js';
import { editSlice } from './edit-slice.js';
import { scatteredIn } from '../../placement/scattered-objects.js';

/** What has become of a slice. */
interface Remade {
  /** Undefined if no quad is left. */
  words: Uint32Array | undefined;
  /** How many of its quads it no longer has. */
  lost: number;
  /** All the rows by which it differs, if they are known. */
  changes?: { gone: Rows; fresh: Rows }[];
}

/** With a placement `anew`, every predicate must be rebuilt, and no quad removed. */
export function rebuildSlices(
  tensor: Tensor,
  edits: Edit[],
  predicates: Uint32Array,
  anew?: Placement,
): RebuiltSlices {
  const placement = anew ?? tensor.placement;
  if (placement.shards === 1 && !placement.components && areNew(predicates, tensor))
    return buildNewSlices(edits, predicates);
  const moves = new Moves(edits);
  const numbers = TupleIndex.of(predicates);
  const removals = new PortionRows(
    edits.map((edit) => edit.removed),
    numbers,
  );
  const additions = new PortionRows(
    edits.map((edit) => edit.added),
    numbers,
  );
  const newlyScattered = scatteredIn(anew ? [] : [additions.columns], placement);
  const shared = predicates.length === 1;
  const tally = new GraphTally();
  const changed = new IdList();
  const encoded: (Uint32Array | undefined)[] = [];
  let [added, removed] = [0, 0];

  function remade(before: Slice, moving: Moves | undefined, i: number): Remade {
    if (anew) return { words: placedAnew(before, moving, additions.of(i), anew, shared), lost: 0 };
    if (moving && !removals.has(i) && !additions.has(i)) {
      if (!moving.ofSubjects) return moveSlice(before, moving.ofGraphs, shared);
      const words = moving.spread(before, shared, tensor.data.roomy?.includes(before.predicate));
      if (words) return { words, lost: before.size };
    }
    const { words, changes } = editSlice(before, moving, removals.of(i), additions.of(i), shared);
    if (moving)
      return {
        words,
        lost: countLost(before, words && new Slice(before.predicate, words, placement)),
      };
    return { words, changes, lost: changes.reduce((sum, { gone }) => sum + gone[0].length, 0) };
  }

  predicates.forEach((predicate, i) => {
    checkBudget();
    const before = tensor.slice(predicate);
    if (!before) {
      if (!additions.has(i)) return;
      const rows = additions.of(i);
      added += rows[0].length;
      tally.addRows(rows[2], 1);
      changed.push(predicate);
      encoded.push(encodeSlice(rows, placement, shared ? sharedIds : scratchIds));
      return;
    }
    const moving = moves.touch(before) ? moves : undefined;
    if (!moving && !removals.has(i) && !additions.has(i) && !anew) return;

    const { words, lost, changes } = remade(before, moving, i);
    const after = words && new Slice(predicate, words, placement);
    const gained = (after?.size ?? 0) - before.size + lost;
    if (lost + gained === 0 && !anew) return;

    added += gained;
    removed += lost;
    for (const { gone, fresh } of changes ?? []) {
      tally.addRows(gone[2], -1);
      tally.addRows(fresh[2], 1);
    }
    if (!changes) {
      tally.addSlice(before, -1);
      tally.addSlice(after, 1);
    }
    changed.push(predicate);
    encoded.push(words);
  });
  return {
    predicates: changed.view().slice(),
    ...pack(encoded),
    ...tally.totals(),
    newlyScattered,
    added,
    removed,
  };
}

function areNew(predicates: Uint32Array, tensor: Tensor): boolean {
  return tensor.size === 0 || predicates.every((id) => indexOfSorted(tensor.predicates, id) < 0);
}

/** The whole of this phase on one thread. */
export function rebuildInPortions(
  tensor: Tensor,
  edits: Edit[],
  anew?: Placement,
): RebuiltSlices[] {
  return planPortions(tensor, edits, anew !== undefined, 1).map((portion) =>
    rebuildSlices(tensor, edits, portion, anew),
  );
}

const sharedIds = (length: number) => newIds(length, true);

/** The slice's words under another placement, or undefined if no quad is left. */
function placedAnew(
  slice: Slice,
  moves: Moves | undefined,
  additions: Rows,
  placement: Placement,
  shared: boolean,
): Uint32Array | undefined {
  const kept = slice.bySubject.map((_, shard) => rowsOf(slice, shard));
  const parts = [...kept.map((part) => moves?.apply(part) ?? part), additions];
  const rows = new RowList(parts.reduce((sum, part) => sum + part[0].length, 0));
  for (const part of parts) rows.append(part);
  if (rows.size === 0) return undefined;
  return encodeSlice(inOrder(rows.columns()), placement, shared ? sharedIds : scratchIds);
}

function countLost(before: Slice, after: Slice | undefined): number {
  return before.bySubject.reduce(
    (lost, _, shard) => lost + rowsMissing(rowsOf(before, shard), rowsOf(after, shard)).length,
    0,
  );
}
