/**
 * Where a later step only counts solutions, or drops their repeats, one row may stand for many. It
 * then has their number in the column of `WEIGHT`. Without that column each row stands for one.
 */
import { checkBudget } from '../../../runtime/budget.js';
import { scratchIds } from '../../../runtime/memory/buffers.js';
import type { Variable } from '../../algebra/algebra.js';
import { pick, slotsOf, withColumn, type Batch } from '../../batch.js';

/** Live exactly where the steps that follow understand it. */
export const WEIGHT: Variable = '?##weight';

const HEAVIEST = 0xffffffff;

/** The batch with its weights multiplied. A row whose weight would overflow its column is repeated. */
export function* weighed(batch: Batch, slot: number, factors: Uint32Array): Generator<Batch> {
  const weights = batch.columns[slot];
  if (!weights) {
    yield withColumn(batch, slot, factors);
    return;
  }
  const products = scratchIds(batch.size);
  for (let row = 0; row < products.length; row++) {
    let product = weights[row] * factors[row];
    if (product > HEAVIEST) {
      const alone = pick(batch, Uint32Array.of(row), slotsOf(batch));
      const most = Math.floor(HEAVIEST / weights[row]);
      let left = factors[row];
      for (; left > most; left -= most) {
        checkBudget();
        yield withColumn(alone, slot, Uint32Array.of(most * weights[row]));
      }
      product = left * weights[row];
    }
    products[row] = product;
  }
  yield withColumn(batch, slot, products);
}
