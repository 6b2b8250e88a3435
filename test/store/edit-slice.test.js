import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyFragments } from '#dist/store/change/apply.js';
import { FragmentBuilder, NOWHERE } from '#dist/store/change/fragment.js';
import { Snapshot } from '#dist/store/snapshot.js';
import { Dice } from '../support/naive-olap/random-cube.js';
import { build } from '../olap/run.js';

const TERMS = 40;

function load(quads, shards) {
  return build(({ dictionary, added }) => {
    for (let i = 0; i < TERMS; i++) dictionary.intern(`<urn:${i}>`);
    for (const quad of quads) added.push(...quad);
  }, shards);
}

const stored = ({ tensor }) => ({
  slices: [...tensor.slices()].map(({ predicate, words }) => [predicate, ...words]),
  graphs: [...tensor.data.graphs, ...tensor.data.graphSizes],
});

test('an edited slice is, word for word, the slice of the same quads loaded afresh', () => {
  for (let seed = 0; seed < 400; seed++) {
    const dice = new Dice(seed);
    const [terms, graphs, shards] = [1 + dice.below(TERMS), 1 + dice.below(5), 1 + dice.below(4)];
    const quad = () =>
      [terms, 2, terms].map((end) => 1 + dice.below(end)).concat(dice.below(graphs));
    // A third only move graphs, and some of those have more rows than are moved at a time.
    const sizes = seed % 3 > 0 ? [150, 150, 30] : [seed % 30 > 0 ? 150 : 60_000, 1, 1];
    const [quads, removed, added] = sizes.map((most) => dice.several(0, dice.below(most), quad));
    const moves = dice.several(0, 3, () => [dice.below(graphs), dice.pick([0, 1, 2, 7, NOWHERE])]);

    const base = load(quads, shards);
    const builder = new FragmentBuilder(base.dictionary.fork());
    for (const move of moves) builder.move(...move);
    for (const own of removed) builder.removed.push(...own);
    for (const own of added) builder.added.push(...own);
    const committed = applyFragments(base, [builder.finish()]);

    const expected = quads
      .flatMap(([s, p, o, g]) => {
        const targets = moves.filter(([source]) => source === g).map(([, target]) => target);
        return (targets.length > 0 ? targets : [g]).map((target) => [s, p, o, target]);
      })
      .filter((own) => own[3] !== NOWHERE && !removed.some((other) => `${other}` === `${own}`))
      .concat(added);
    assert.deepEqual(
      stored(new Snapshot(committed.snapshot)),
      stored(load(expected, shards)),
      `seed ${seed}`,
    );
    const [before, after] = [quads, expected].map((all) => new Set(all.map(String)));
    assert.equal(committed.removed, [...before].filter((own) => !after.has(own)).length);
    assert.equal(committed.added, [...after].filter((own) => !before.has(own)).length);
  }
});
