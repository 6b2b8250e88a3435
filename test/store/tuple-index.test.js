import { SeenRows } from '#dist/runtime/arrays/seen-rows.js';
import { ABSENT, TupleIndex } from '#dist/runtime/arrays/tuple-index.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { randomColumns, rowsOf } from '../support/random-columns.js';
import { Dice } from '../support/random-query-data.js';

test('tuples are numbered in the order they first come, as by a Map', () => {
  const dice = new Dice(1);
  for (let run = 0; run < 30; run++) {
    const width = dice.between(1, 4);
    const [index, numbers] = [new TupleIndex(width), new Map()];
    for (let batch = 0; batch < 3; batch++) {
      const columns = randomColumns(dice, width);
      const keys = rowsOf(columns).map(String);
      const expected = () => Uint32Array.from(keys, (key) => numbers.get(key) ?? ABSENT);
      assert.deepEqual(index.findAll(columns, keys.length), expected());
      for (const key of keys) if (!numbers.has(key)) numbers.set(key, numbers.size);
      const added = dice.chance(0.5)
        ? index.addAll(columns, keys.length)
        : Uint32Array.from(keys, (_, row) => index.addRow(columns, row));
      assert.deepEqual(added, expected());
      assert.deepEqual(index.findAll(columns, keys.length), added);
    }
    const components = Array.from({ length: width }, (_, c) => index.column(c));
    assert.deepEqual(rowsOf(components).map(String), [...numbers.keys()]);
  }
});

test('the least and the greatest id are ids like any other', () => {
  const index = TupleIndex.of([0xffffffff, 7, 7]);
  assert.deepEqual([index.has(0), index.find(0), index.size], [false, ABSENT, 2]);
  assert.deepEqual([index.add(0), index.has(0), index.find(0xffffffff)], [2, true, 0]);
});

test('tuples without components are all the same', () => {
  const index = new TupleIndex(0);
  assert.deepEqual([...index.findAll([], 1)], [ABSENT]);
  assert.deepEqual([...index.addAll([], 3), index.size], [0, 0, 0, 1]);
});

test('ids keep their numbers as they turn dense, sparse and dense again', () => {
  const [index, numbers] = [new TupleIndex(), new Map()];
  const run = (from, count, stride) => Array.from({ length: count }, (_, i) => from + i * stride);
  for (const ids of [
    run(0, 3000, 3),
    run(5000, 3000, 20),
    [2_000_000],
    run(0, 150_000, 7),
    [0xffffffff],
  ]) {
    for (const id of ids) {
      if (!numbers.has(id)) numbers.set(id, numbers.size);
      assert.equal(index.add(id), numbers.get(id));
    }
    assert.deepEqual([...index.column()], [...numbers.keys()]);
    assert.deepEqual([index.has(1), index.find(0xfffffffe), index.find(3)], [false, ABSENT, 1]);
  }
});

test('a row is unseen just once, while single ids turn into bits', () => {
  const dice = new Dice(2);
  for (const width of [1, 1, 1, 2]) {
    const [seen, keys] = [new SeenRows(width), new Set()];
    for (const [size, most] of [
      [20, 900_000],
      [0, 1],
      [3000, 5000],
      [3000, 2_000_000],
      [5, 2 ** 26],
    ]) {
      const column = () => Uint32Array.from({ length: size }, () => dice.between(0, most));
      const columns = Array.from({ length: width }, column);
      const unseen = rowsOf(columns).flatMap((row, i) =>
        keys.size < keys.add(String(row)).size ? i : [],
      );
      assert.deepEqual([...seen.add(columns, size)], unseen);
      assert.deepEqual(new Set(rowsOf(seen.columns()).map(String)), keys);
    }
  }
});
