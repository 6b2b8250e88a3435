import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random } from '#dist/olap/generate/random.js';
import { pack, TICKETS } from '#dist/spark/components/packing.js';

test('every ticket of every lot has one partition, and partitions are even', () => {
  const random = new Random(1);
  for (let round = 0; round < 100; round++) {
    const partitions = 1 + random.below(20);
    const lots = Array.from({ length: 1 + random.below(200) }, (_, i) => {
      const isDivisible = random.below(4) === 0;
      const quads = 1 + random.below(isDivisible ? 100_000 : 1000);
      return { name: `${i}`, kind: BigInt(random.below(64)), quads, isDivisible };
    });
    const [loads, ends] = [Array(partitions).fill(0), lots.map(() => 0)];
    for (const { lot, start, end, partition } of pack(lots, partitions)) {
      assert.equal(start, ends[lot]);
      assert.ok(lots[lot].isDivisible ? end > start : end === TICKETS);
      ends[lot] = end;
      loads[partition] += (lots[lot].quads * (end - start)) / TICKETS;
    }
    assert.deepEqual(new Set(ends), new Set([TICKETS]));
    assert.ok(Math.max(...loads) <= loads.reduce((a, b) => a + b) / partitions + 1000);
  }
});

test('components with like predicates share a partition', () => {
  const kinds = { a: 0b000111n, x: 0b111000n, b: 0b000011n, y: 0b110000n };
  const lots = Object.entries(kinds).map(([name, kind]) => ({
    name,
    kind,
    quads: 10,
    isDivisible: false,
  }));
  const { a, b, x, y } = Object.fromEntries(
    pack(lots, 2).map((slot) => [slot.lot, slot.partition]),
  );
  assert.deepEqual([a === b, x === y, a === x], [true, true, false]);
});
