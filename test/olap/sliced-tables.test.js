import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BUILD, SALES } from '../support/defined-cube.js';
import { collect, datasetWith, testDatabase } from '../support/library.js';

const source = await datasetWith(await testDatabase(), SALES);
const cube = await source.transform({ steps: [BUILD] });

async function rowsOf(view, request) {
  const { solutions } = await view.table({
    measures: ['sales', 'total'],
    totals: true,
    ...request,
  });
  return (await collect(solutions)).map((row) =>
    Object.entries(row)
      .map(([name, { value }]) => `${name}=${value}`)
      .join(' '),
  );
}

const CONDITIONS = [
  { 'time.month': '2013-06' },
  { 'time.week': '2013-W22' },
  { 'subject.field': 'http://example.org/biology' },
  { 'place.city': 'Portland', 'place.state': 'Maine' },
];

for (const where of CONDITIONS) {
  test(`tables of the slice ${JSON.stringify(where)} are those with that condition`, async () => {
    const slice = { operator: 'slice-dice', coordinates: [where] };
    const sliced = await source.transform({ steps: [BUILD, slice] });
    for (const level of [
      'time.week',
      'time.year',
      'subject.field',
      'subject.topic',
      'place.state',
    ]) {
      const expected = await rowsOf(cube, { by: [level], where });
      assert.ok(expected.length > 1);
      assert.deepEqual(await rowsOf(sliced, { by: [level] }), expected, level);
    }
  });
}

test('a path to facts that a slice removed warns', async () => {
  const dataset = (await testDatabase()).dataset();
  const content = 'id,boss,site,pay\na,,north,9\nb,a,south,5\nc,b,south,4\n';
  const cube = {
    tables: { staff: { key: 'id', links: { boss: 'staff' } } },
    facts: 'staff',
    dimensions: { place: { levels: { site: 'site' } } },
    measures: { above: { function: 'sum', of: 'boss/pay' } },
  };
  await dataset.load({ name: 'staff.csv', content }, { cube });
  const codesOf = async (view) => (await view.serializeTable({})).warnings.map(({ code }) => code);
  assert.deepEqual(await codesOf(dataset), []);
  const south = await dataset.transform({
    steps: [{ operator: 'slice-dice', coordinates: [{ place: 'south' }] }],
  });
  assert.deepEqual(await codesOf(south), ['facts-gone']);
  south.close();
});
