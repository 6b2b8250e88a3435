/** Reading one node at a time, for walks in which each step depends on the last. */
import type { IdList } from '../../runtime/memory/buffers.js';
import type { GraphScope } from '../quads/graph-scope.js';
import { ONE_SHARD } from '../placement/placement.js';
import { noteVisit } from '../placement/shard-visits.js';
import type { Leading, Slice } from '../quads/slice.js';
import type { Tensor } from '../quads/tensor.js';
import { startOf } from '../indexes/term-rows.js';
import { termIndexFor } from '../indexes/term-index.js';

export interface Step {
  predicate: number;
  /** The end of the quads at which the node is. */
  end: Leading;
  scope: GraphScope;
}

/** Appends the other end of each quad around `node`. One may come twice. */
export function addNeighbours(tensor: Tensor, node: number, step: Step, to: IdList): void {
  const first = to.length;
  addFromSlice(tensor.slice(step.predicate), node, step, to);
  const sliceDelta = tensor.delta.sliceDeltas.get(step.predicate);
  if (!sliceDelta) return;
  const isMasked = (other: number) =>
    step.end === 'subject' ? sliceDelta.masks(node, other) : sliceDelta.masks(other, node);
  const kept = to
    .view()
    .subarray(first)
    .filter((other) => !isMasked(other));
  to.length = first;
  to.append(kept);
  addFromSlice(sliceDelta.slice, node, step, to);
}

function addFromSlice(
  slice: Slice | undefined,
  node: number,
  { end, scope }: Step,
  to: IdList,
): void {
  if (!slice || (slice.onlyGraph !== undefined && !scope.has(slice.onlyGraph))) return;
  const runs = slice.by(end);
  const home = slice.shardWith(end, node);
  for (let shard = 0; shard < runs.length; shard++) {
    if (home < runs.length && shard !== home) continue;
    if (slice.placement !== ONE_SHARD) noteVisit(shard, 1);
    const run = runs[shard];
    const near = run.keys[0];
    const far = run.keys[1];
    for (let row = run.seek(node); row < run.size && near[row] === node; row++) {
      if (!run.graphs || scope.has(run.graphs[row])) to.push(far[row]);
    }
  }
}

/** The predicates of the quads that may have `node` at `end`. One may come twice. */
export function* predicatesAround(tensor: Tensor, node: number, end: Leading): Generator<number> {
  const index = termIndexFor(tensor, end, 1);
  if (index) {
    yield* index.omitted;
    yield* new Set(index.predicates.subarray(startOf(index, node), startOf(index, node + 1)));
  } else yield* tensor.predicates;
  yield* tensor.delta.sliceDeltas.keys();
}
