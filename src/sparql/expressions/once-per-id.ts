import { gather, IdList } from '../../runtime/memory/buffers.js';
import { firstRows, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { columnOf, pick } from '../batch.js';
import type { Columnwise } from './evaluation.js';

const MOST_REMEMBERED = 1 << 18;

/** For what depends on one variable alone: `evaluate` sees each of its ids once. */
export function oncePerId(evaluate: Columnwise, slot: number): Columnwise {
  let [seen, results] = [new TupleIndex(), new IdList()];
  return (batch) => {
    if (seen.size > MOST_REMEMBERED) [seen, results] = [new TupleIndex(), new IdList()];
    const known = seen.size;
    const numbers = seen.addAll([columnOf(batch, slot)], batch.size);
    if (seen.size > known) results.append(evaluate(pick(batch, firstRows(numbers, known), [slot])));
    return gather(results.ids, numbers);
  };
}
