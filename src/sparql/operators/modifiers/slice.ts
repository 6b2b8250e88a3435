/** OFFSET and LIMIT. SPARQL's algebra calls them a slice, which has nothing to do with the store's slices. */
import { cut, type Batch } from '../../batch.js';
import type { StepOf } from '../../planner/plan.js';
import type { Operator } from '../operator.js';

export function slice({ offset, limit = Infinity }: StepOf<'slice'>): Operator {
  return { reads: [], run: (input) => (limit === 0 ? [] : between(input, offset, offset + limit)) };
}

function* between(input: Iterable<Batch>, start: number, end: number): Generator<Batch> {
  let seen = 0;
  for (const batch of input) {
    const [from, to] = [Math.max(0, start - seen), Math.min(batch.size, end - seen)];
    if (from < to) yield cut(batch, from, to);
    seen += batch.size;
    if (seen >= end) return;
  }
}
