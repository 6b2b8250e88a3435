import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatDouble, formatFloat, shortenFloat } from '#dist/rdf/floating.js';

const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

test('a float is written by arithmetic with the digits that a search by text finds', () => {
  const check = (pattern) => {
    bits[0] = pattern;
    assert.equal(formatFloat(float[0]), formatDouble(shortenFloat(float[0])));
  };
  for (let pattern = 0; pattern < 2 ** 32; pattern += 200_003) check(pattern);
  for (let exponent = -20; exponent < 44; exponent++) {
    for (const edge of [2 ** exponent, 10 ** Math.trunc(exponent / 3)]) {
      float[0] = edge;
      const [pattern] = bits;
      for (let step = -20; step <= 20; step++) check(pattern + step);
    }
  }
  assert.deepEqual([0.1, -1500, 16_777_216].map(Math.fround).map(formatFloat), [
    '1.0E-1',
    '-1.5E3',
    '1.6777216E7',
  ]);
});
