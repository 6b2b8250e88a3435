import { ACCUMULATORS } from '#dist/sparql/expressions/aggregates/aggregates.js';
import { ValueCache } from '#dist/sparql/expressions/value-cache.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';

/** So many rows of the number 1, each of the greatest weight. A query takes seconds to make them. */
function aggregate(name, size) {
  const dictionary = new Dictionary();
  const values = new ValueCache(dictionary);
  const accumulator = ACCUMULATORS[name]({ name }, { dictionary, values });
  const ids = new Uint32Array(size).fill(values.integerId(1));
  accumulator.add({ size, ids, count: 1, weights: new Uint32Array(size).fill(2 ** 32 - 1) });
  return dictionary.term(accumulator.finish(1)[0]).split('"')[1];
}

test('a count is exact or refused, and a sum is exact', () => {
  const exact = (size) => String(BigInt(size) * (2n ** 32n - 1n));
  assert.equal(aggregate('count', 2 ** 21), exact(2 ** 21));
  assert.equal(aggregate('sum', 2 ** 21 + 1), exact(2 ** 21 + 1));
  for (const name of ['count', 'avg'])
    assert.throws(() => aggregate(name, 2 ** 21 + 1), { code: 'limit' });
});
