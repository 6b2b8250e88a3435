/** How operators read slices: a batch of rows at a time, each worker its own. */
import { checkBudget } from '../../runtime/budget.js';
import { repeat } from '../../runtime/memory/buffers.js';
import { gallop } from '../../runtime/arrays/search.js';
import type { Slice } from '../../store/quads/slice.js';
import type { Tensor } from '../../store/quads/tensor.js';

/** The `part`-th of `parts` equal portions, counted from 0. */
export interface Portion {
  part: number;
  parts: number;
}

export const WHOLE: Portion = { part: 0, parts: 1 };

/** Quads of one predicate, sorted by subject, object and graph. */
export interface QuadBatch {
  predicate: number;
  subjects: Uint32Array;
  objects: Uint32Array;
  graphs: Uint32Array;
}

/** A batch takes about a millisecond, so a loop over one need not check the budget. */
const BATCH_ROWS = 1 << 13;

/** A portion of the slice. All quads of a subject come in one batch. */
export function* batchesOf(
  slice: Slice | undefined,
  { part, parts }: Portion,
): Generator<QuadBatch> {
  if (!slice) return;
  for (const { subjects, objects, graphs, size } of slice.bySubject) {
    const last = subjectBoundary(subjects, Math.floor((size * (part + 1)) / parts));
    for (let start = subjectBoundary(subjects, Math.floor((size * part) / parts)); start < last;) {
      checkBudget();
      const end = subjectBoundary(subjects, Math.min(last, start + BATCH_ROWS));
      yield {
        predicate: slice.predicate,
        subjects: subjects.subarray(start, end),
        objects: objects.subarray(start, end),
        graphs: graphs?.subarray(start, end) ?? repeat(slice.onlyGraph!, end - start),
      };
      start = end;
    }
  }
}

export function* allBatches(tensor: Tensor, portion: Portion): Generator<QuadBatch> {
  for (const slice of tensor.slices()) yield* batchesOf(slice, portion);
}

/** The quads of the slice that have one object. */
export function* batchesWithObject(slice: Slice | undefined, object: number): Generator<QuadBatch> {
  if (!slice) return;
  for (const run of slice.byObject) {
    checkBudget();
    const [start, end] = [run.seek(object), run.seek(object + 1)];
    yield {
      predicate: slice.predicate,
      subjects: run.subjects.subarray(start, end),
      objects: run.objects.subarray(start, end),
      graphs: run.graphs?.subarray(start, end) ?? repeat(slice.onlyGraph!, end - start),
    };
  }
}

/** The first row from `row` on at which a new subject starts. */
function subjectBoundary(subjects: Uint32Array, row: number): number {
  return row === 0 ? 0 : gallop(subjects, subjects[row - 1] + 1, row, subjects.length);
}
