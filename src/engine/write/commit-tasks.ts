/** A worker's side of a commit. */
import { placeStaged } from '../../store/change/apply.js';
import { quadsMissing } from '../../store/change/difference.js';
import type { Edit, Fragment } from '../../store/change/fragment.js';
import type { PlacementChoice } from '../../store/placement/place.js';
import { rebuildSlices } from '../../store/change/rebuild/rebuild.js';
import { planPortions } from '../../store/change/rebuild/portions.js';
import { stageFragment } from '../../store/change/stage.js';
import type { Placement } from '../../store/placement/placement.js';
import { Tensor, type TensorData } from '../../store/quads/tensor.js';
import type { TermTableData } from '../../store/dictionary/term-table.js';
import type { TaskContext } from '../pool/worker/task-context.js';

export const commitTasks = {
  stage: (input: { growing?: TermTableData; fragment: Fragment }, { snapshot }: TaskContext) =>
    stageFragment(snapshot.dictionary, input.growing, input.fragment),

  place: (
    input: { choice: PlacementChoice; edits: Edit[]; growing?: TermTableData },
    { snapshot }: TaskContext,
  ) => placeStaged(snapshot, input.choice, input.edits, input.growing),

  planPortions: (
    input: { edits: Edit[]; placesAnew: boolean; workers: number },
    { snapshot }: TaskContext,
  ) => planPortions(snapshot.tensor, input.edits, input.placesAnew, input.workers),

  rebuild: (
    input: { edits: Edit[]; portion: Uint32Array; anew?: Placement },
    { snapshot }: TaskContext,
  ) => rebuildSlices(snapshot.tensor, input.edits, input.portion, input.anew),

  /** How many quads of `source` the task's snapshot, which was made of it, has lost. */
  countRemoved(source: TensorData, { snapshot }: TaskContext) {
    let removed = 0;
    for (const { size } of quadsMissing(new Tensor(source), snapshot.tensor)) removed += size;
    return removed;
  },
};
