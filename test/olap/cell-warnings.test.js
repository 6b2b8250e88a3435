import assert from 'node:assert/strict';
import { test } from 'node:test';
import { derivePart, phasesOf } from '#dist/olap/run-step.js';
import { mergeWarnings } from '#dist/rdf/warnings.js';
import { BUILD, SALES } from '../support/defined-cube.js';
import { checked, EX, exampleCube, load, run, trig } from './run.js';

const extended = (text) => load([...exampleCube, ...trig(text)], 2);

/** Of a step with one phase, worked on in three parts. */
function warningsOf(snapshot, step) {
  const [phase] = phasesOf(checked(snapshot, [step]).steps[0]);
  const parts = [0, 1, 2].flatMap((part) => derivePart(snapshot, phase, part, 3).warnings);
  return mergeWarnings(parts).map(
    ({ code, count, example }) =>
      `${code} ${count} ${example.replaceAll(EX, '').replace(/\^\^\S+/, '')}`,
  );
}

const toRegions = { operator: 'merge', levels: { ':place': ':Region', ':time': ':AllTimes' } };

test('cells above the levels, and equal triples that are no numbers, are no cause to warn', () => {
  assert.deepEqual(warningsOf(extended(''), toRegions), []);
  assert.deepEqual(
    warningsOf(extended(''), { ...toRegions, levels: { ':place': ':Airport' } }),
    [],
  );
});

test('a merge warns of cells whose member has no parent at the level', () => {
  const ragged = extended(`ckr:global {
    :atoll olap:atLevel :Airport ; olap:directlyRollsUpTo :anywhere . :islet olap:atLevel :Airport .
    :atoll-mon a olap:Cell ; :place :atoll ; :time :monday .
    :islet-mon a olap:Cell ; :place :islet ; :time :monday }`);
  assert.deepEqual(warningsOf(ragged, toRegions), [
    'cells-left-behind 2 <atoll-mon>, whose <atoll> rolls up to nothing at <Region>',
  ]);
});

test("a union warns of the equal numbers that it makes one, the target's own included", () => {
  const sold = (...cells) =>
    extended(cells.map((cell) => `:${cell}-mod { :shop :sold 5 }`).join(' '));
  const equal = (count) => [`equal-numbers-merged ${count} <shop> <sold> "5"`];
  assert.deepEqual(warningsOf(sold('fjord-mon', 'tundra-mon'), toRegions), equal(1));
  assert.deepEqual(warningsOf(sold('fjord-mon', 'tundra-mon', 'northern'), toRegions), equal(2));
  assert.deepEqual(warningsOf(sold('fjord-mon', 'lagoon-tue', 'root'), toRegions), []);
  const intersection = { ...toRegions, method: 'intersection' };
  assert.deepEqual(warningsOf(sold('fjord-mon', 'tundra-mon'), intersection), []);
});

test("a defined cube's fact in several cells is one fact, but a group's numbers are not", () => {
  const toAll = { operator: 'merge', levels: { subject: 'all' } };
  assert.deepEqual(warningsOf(run(load(trig(SALES)), [BUILD]).snapshot, toAll), []);

  const definition = {
    facts: { class: ':Sale' },
    dimensions: { day: { levels: { day: ':day' } } },
  };
  const sales = load(
    trig(':a a :Sale; :day 1; :by :shop; :sold 5. :b a :Sale; :day 2; :by :shop; :sold 5.'),
  );
  const grouping = { operator: 'replace-by-grouping', groupingProperty: ':by' };
  const grouped = run(sales, [{ ...BUILD, definition }, grouping]).snapshot;
  assert.deepEqual(warningsOf(grouped, { operator: 'merge', levels: { day: 'all' } }), [
    'equal-numbers-merged 1 <shop> <sold> "5"',
  ]);
});

test('a step without a scope warns of graphs that belong to no cell', () => {
  const snapshot = extended(':notes { :a :b 1 } :root-inf { :a :b 2 } :a :b 3 .');
  const skipped = ['graphs-skipped 1 <notes>'];
  assert.deepEqual(warningsOf(snapshot, toRegions), skipped);
  assert.deepEqual(warningsOf(snapshot, { operator: 'reify' }), skipped);
  assert.deepEqual(warningsOf(snapshot, { operator: 'reify', cells: [':root'] }), []);
  assert.deepEqual(warningsOf(load(trig(':notes { :a :b 1 }')), { operator: 'reify' }), []);
});

test('a slice that keeps no cell warns', () => {
  const slice = {
    operator: 'slice-dice',
    coordinates: [{ ':place': ':fjord', ':time': ':tuesday' }],
  };
  assert.deepEqual(warningsOf(extended(''), slice), []);
  assert.deepEqual(warningsOf(extended(''), { ...slice, inherited: false }), [
    'no-cell-kept 5 :place = :fjord, :time = :tuesday',
  ]);
});
