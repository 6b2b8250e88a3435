/** A whole commit on one thread: staging, placement, rebuilding and assembly. */
import { Dictionary } from '../dictionary/dictionary.js';
import { kindOf, type Placement } from '../placement/placement.js';
import type { Snapshot, SnapshotData } from '../snapshot.js';
import { TermTable, type TermTableData } from '../dictionary/term-table.js';
import { assembleTensor } from './assemble.js';
import type { Edit, Fragment } from './fragment.js';
import { differs, place, type PlacementChoice } from '../placement/place.js';
import { rebuildInPortions } from './rebuild/rebuild.js';
import type { RebuiltSlices } from './rebuild/rebuilt-slices.js';
import { stackLayer, stageFragment } from './stage.js';

/** A new snapshot, and how it differs from the one it was made of. */
export interface Committed {
  snapshot: SnapshotData;
  added: number;
  removed: number;
}

/** All phases of a commit on this one thread. Like any commit, it needs a base without a delta. */
export function applyFragments(
  base: Snapshot,
  fragments: Fragment[],
  shards = base.tensor.shards,
  kind = kindOf(base.tensor.placement),
): Committed {
  let layer: TermTableData | undefined;
  const edits = fragments.map((fragment) => {
    const { growing, edit } = stageFragment(base.dictionary, layer, fragment);
    layer = growing;
    return edit;
  });
  const choice = { shards, kind };
  const anew = differs(choice, base.tensor.placement)
    ? placeStaged(base, choice, edits, layer)
    : undefined;
  return finishCommit(base.data, layer, rebuildInPortions(base.tensor, edits, anew), anew);
}

/** A placement for `base` with the edits, whose new terms are in `layer`. */
export function placeStaged(
  { tensor, dictionary }: Snapshot,
  choice: PlacementChoice,
  edits: Edit[],
  layer: TermTableData | undefined,
): Placement {
  const layers = layer ? [...dictionary.layers, new TermTable(layer)] : dictionary.layers;
  return place(choice, tensor, edits, new Dictionary(layers));
}

export function finishCommit(
  base: SnapshotData,
  layer: TermTableData | undefined,
  rebuilt: RebuiltSlices[],
  anew?: Placement,
): Committed {
  const added = rebuilt.reduce((sum, portion) => sum + portion.added, 0);
  const removed = rebuilt.reduce((sum, portion) => sum + portion.removed, 0);
  const layers = stackLayer(base.layers, layer);
  const tensor = assembleTensor(base.tensor, rebuilt, anew);
  return {
    snapshot: { ...base, layers, tensor, removedQuads: base.removedQuads + removed },
    added,
    removed,
  };
}
