import { encodeSlice } from '#dist/store/change/rebuild/encode-slice.js';
import { FragmentBuilder } from '#dist/store/change/fragment.js';
import { rebuildInPortions } from '#dist/store/change/rebuild/rebuild.js';
import { assembleTensor } from '#dist/store/change/assemble.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { RowList } from '#dist/runtime/arrays/row-list.js';
import { EMPTY_TENSOR, Tensor } from '#dist/store/quads/tensor.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Dice } from '../support/random-query-data.js';

/** Few ids make long ties and repeated quads, and large ones make many passes of the sort. */
const RANGES = [1, 3, 200, 70_000, 2 ** 30];

function editOf(quads) {
  const builder = new FragmentBuilder(new Dictionary());
  for (const quad of quads) builder.added.push(...quad);
  return builder.finish();
}

test('slices that are built in place are, word for word, those of the general path', () => {
  for (let seed = 0; seed < 60; seed++) {
    const dice = new Dice(seed);
    const ranges = [RANGES, [1, 3, 200], RANGES, RANGES].map((choices) => dice.pick(choices));
    const firstPredicate = dice.pick([0, 2 ** 24]);
    const quad = () => ranges.map((most, i) => dice.between(1, most) + (i === 1) * firstPredicate);
    const parts = dice.several(1, 4, () => dice.several(0, dice.pick([5, 100, 12_000]), quad));
    const rebuilt = rebuildInPortions(new Tensor(EMPTY_TENSOR), parts.map(editOf));
    const tensor = new Tensor(assembleTensor(EMPTY_TENSOR, rebuilt));

    const rows = new Map();
    for (const [subject, predicate, object, graph] of parts.flat()) {
      if (!rows.has(predicate)) rows.set(predicate, new RowList());
      rows.get(predicate).push(subject, object, graph);
    }
    assert.deepEqual(tensor.predicates, Uint32Array.from(rows.keys()).sort());
    let words = 0;
    for (const slice of tensor.slices()) {
      const expected = encodeSlice(rows.get(slice.predicate).distinct(), { shards: 1 });
      assert.deepEqual(slice.words, expected, `seed ${seed}`);
      words += expected.length;
    }
    assert.equal(tensor.size, new Set(parts.flat().map(String)).size);
    const stored = tensor.data.buffers.reduce((sum, buffer) => sum + buffer.length, 0);
    assert.ok(stored <= 1.05 * words, `seed ${seed}: ${stored} words for ${words}`);
  }
});
