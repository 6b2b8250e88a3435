import { withCounts } from '#dist/sparql/planner/estimates/value-counts.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';

test('counts that are extended agree with copied maps, and earlier ones stay as they were', () => {
  const versions = [{ counts: new Map(), expected: new Map() }];
  for (let step = 1; step <= 300; step++) {
    const { counts, expected } = versions.at(step % 7 === 0 ? -3 : -1);
    const entries = [
      [`?v${step}`, step],
      [`?v${(step * 37) % 101}`, -step],
    ];
    versions.push({
      counts: withCounts(counts, entries),
      expected: new Map([...expected, ...entries]),
    });
  }
  for (const { counts, expected } of versions) {
    assert.equal([...counts].length, expected.size);
    assert.deepEqual(new Map(counts), expected);
    for (let i = 0; i <= 300; i++) {
      assert.equal(counts.get(`?v${i}`), expected.get(`?v${i}`));
      assert.equal(counts.has(`?v${i}`), expected.has(`?v${i}`));
    }
  }
});
