import { bisect, gallop, indexOfSorted } from '#dist/runtime/arrays/search.js';
import { dropRepeats, groupRows, orderByKey, sortRows } from '#dist/runtime/arrays/sort.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { randomColumns, rowsOf } from '../support/random-columns.js';
import { Dice } from '../support/random-query-data.js';

const stableOrder = (keys) => [...keys.keys()].sort((a, b) => keys[a] - keys[b]);

test('orderByKey is stable, and leaves its keys alone', () => {
  const dice = new Dice(1);
  for (let run = 0; run < 100; run++) {
    const [keys] = randomColumns(dice, 1);
    const before = keys.slice();
    assert.deepEqual(orderByKey(keys), Uint32Array.from(stableOrder(before)));
    assert.deepEqual(keys, before);
  }
});

test('sortRows and dropRepeats give the distinct rows in order', () => {
  const dice = new Dice(2);
  const compare = (a, b) => a.reduce((order, id, c) => order || id - b[c], 0);
  for (let run = 0; run < 60; run++) {
    const columns = randomColumns(dice, dice.between(1, 4));
    const expected = rowsOf(columns).sort(compare).map(String);
    sortRows(columns);
    assert.deepEqual(rowsOf(columns).map(String), expected);
    assert.deepEqual(rowsOf(dropRepeats(columns)).map(String), [...new Set(expected)]);
  }
});

test('groupRows lists each group in row order, empty groups included', () => {
  const dice = new Dice(3);
  for (let run = 0; run < 40; run++) {
    const count = dice.pick([1, 3, 100]);
    const groups = randomColumns(dice, 1)[0].map((id) => id % count);
    const { starts, rows } = groupRows(groups, count);
    assert.deepEqual([...rows], stableOrder(groups));
    const below = (_, group) => groups.filter((other) => other < group).length;
    assert.deepEqual([...starts], Array.from({ length: count + 1 }, below));
  }
});

test('searches find the first position with at least the key', () => {
  const dice = new Dice(4);
  for (let run = 0; run < 500; run++) {
    const column = randomColumns(dice, 1, dice.between(1, 70))[0].sort();
    const key = Math.max(0, dice.pick(column) + dice.between(-1, 1));
    const from = dice.between(0, column.length);
    const to = dice.between(from, column.length);
    const expected = from + column.subarray(from, to).filter((id) => id < key).length;
    assert.equal(bisect(column, key, from, to), expected);
    assert.equal(gallop(column, key, from, to), expected);
    assert.equal(indexOfSorted(column, key), column.indexOf(key));
  }
});

test('more rows than the cache holds are ordered, and stably', () => {
  const keys = Uint32Array.from({ length: 600_000 }, (_, i) =>
    i % 2 ? i % 5000 : Math.imul(i, 0x9e3779b1),
  );
  const order = orderByKey(keys);
  const follows = (a, b) => keys[a] < keys[b] || (keys[a] === keys[b] && a < b);
  assert.ok(order.every((row, i) => i === 0 || follows(order[i - 1], row)));
  assert.equal(order.length, keys.length);
});
