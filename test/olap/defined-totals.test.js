import assert from 'node:assert/strict';
import { test } from 'node:test';
import { definedPapers, byVenue, rollPapers } from '../support/papers-cube.js';
import { lines, load, quadsOf, run } from './run.js';

const papers = definedPapers();

function outcome(steps, quads = papers) {
  const { snapshot, warnings } = run(load(quads), steps, 2);
  const result = quadsOf(snapshot);
  const objects = (name) => result.filter(([, p]) => p.endsWith(`${name}>`)).map(([, , o]) => o);
  const values = (name) =>
    objects(name)
      .map((o) => Number(o.split('"')[1]))
      .sort((a, b) => a - b);
  return { quads: result, objects, values, codes: warnings.map(({ code }) => code) };
}

const pages = { property: ':pages', function: 'sum' };
const MEASURES = ['papers', 'length', 'mean', 'long'].map((measure) => ({ measure }));

test('a fact in several source cells counts once', () => {
  const { values, codes } = outcome([rollPapers('all', byVenue([pages]))]);
  assert.deepEqual([values('pages'), codes], [[7, 30], []]);
  const own = outcome([rollPapers('all', { operator: 'aggregate', ...pages })]);
  assert.deepEqual(own.values('pages'), [7, 10, 10, 10]);
});

test("a measure's result is under its own property, or under `as`", () => {
  const { values } = outcome([
    rollPapers('all', byVenue([...MEASURES, { measure: 'length', as: ':all' }])),
  ]);
  assert.deepEqual(
    ['measure/papers', 'measure/length', 'measure/mean', 'measure/long', 'org/all'].map(values),
    [
      [2, 3],
      [7, 30],
      [7, 10],
      [0, 3],
      [7, 30],
    ],
  );
});

test('two steps equal one, though a fact lies in several targets of the first', () => {
  const aggregates = [...MEASURES, { ...pages, as: ':total' }, { function: 'count', as: ':n' }];
  const byProperty = { operator: 'replace-by-grouping', groupingProperty: ':venue', aggregates };
  for (const step of [byVenue(aggregates), byProperty, { ...byProperty, properties: [':pages'] }]) {
    const two = outcome([rollPapers('field', step), rollPapers('all', step)]);
    assert.deepEqual(
      [two.values('total'), two.values('measure/papers'), two.codes],
      [[7, 30], [2, 3], []],
    );
    const results = ({ quads }) => lines(quads.filter(([, p]) => !p.includes(':partial:')));
    assert.deepEqual(results(two), results(outcome([rollPapers('all', step)])));
  }
});

test('without partial results, a fact in several targets is warned of', () => {
  assert.deepEqual(outcome([rollPapers('field', byVenue([pages]))]).codes, ['several-parents']);
});

test('the cube remembers the properties that an abstraction changed', () => {
  const grouped = (step) =>
    outcome([step])
      .objects('urn:quadcube:grouped')
      .map((o) => o.match(/(\w+)>/)[1])
      .sort();
  assert.deepEqual(grouped(byVenue([])), ['pages', 'topic', 'venue']);
  assert.deepEqual(grouped({ ...byVenue([]), properties: [':pages'] }), ['pages']);
  assert.deepEqual(grouped({ operator: 'aggregate', ...pages, function: 'count' }), ['pages']);
  assert.deepEqual(grouped({ operator: 'aggregate', ...pages }), []);
  assert.deepEqual(grouped({ operator: 'aggregate', ...pages, function: 'count', as: ':n' }), []);
});

test('a measure that is unknown, or whose values are gone, is refused', () => {
  const refuses = (steps, message) =>
    assert.throws(() => outcome(steps), { code: 'invalid', message });
  refuses([byVenue([{ measure: 'lenght' }])], /Unknown measure "lenght". Nearest: length/);
  refuses([byVenue([]), byVenue([{ measure: 'length' }])], /took <\S+pages> from the facts/);
  refuses([{ ...byVenue([{ measure: 'length' }]), graphs: [':g'] }], /for all cells at once/);
  refuses([rollPapers('field'), byVenue([{ measure: 'papers' }])], /Summaries have replaced/);
});
