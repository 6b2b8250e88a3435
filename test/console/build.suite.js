import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { parse } from 'yaml';
import { Dataset } from '#dist/database/dataset.js';
import { skip } from '../support/browser.js';
import {
  database,
  datasetWith,
  downloaded,
  drop,
  dropsDatasets,
  open,
  rowsIn,
} from '../support/console.js';
import { EXAMPLE } from '../support/command-line.js';
import { enter, sampleFlights } from '../support/cube-builder.js';
import { SALES } from '../support/sales.js';
import { rowsOf } from '../support/same-table.js';

const names = () => database.datasets().map(({ name }) => name);
const TABLES = { 'sales.csv': SALES['sales.csv'], 'shops.csv': SALES['shops.csv'] };

async function openWith(t, files) {
  dropsDatasets(t);
  const { page, server } = await open(t, '#datasets');
  await drop(page, files);
  return { page, server };
}

describe('from files to a cube', { skip }, () => {
  test('linked tables show their rows and types, and a refusal at its dimension', async (t) => {
    const { page } = await openWith(t, sampleFlights());
    await page.sees('The first 20 of 3,368 rows');
    const shown = (label) =>
      page.getByLabel(label, { exact: true }).locator(':checked').textContent();
    assert.deepEqual(
      [await shown('Type of time_hour'), await shown('Link of dest')],
      ['dateTime', '→ airports'],
    );
    assert.deepEqual((await rowsIn(page.group('Rows')))[0].slice(3, 6), ['2', '11', 'UA']);
    await page.group('dimension origin').getByText('"origin" has 3 values.').waitFor();
    assert.deepEqual(names(), ['default']);

    await page.button('Remove the dimension model').dblclick();
    await page.group('dimension type').waitFor();
    await enter(page.group('dimension carrier'), 'Name of the dimension', 'origin');
    await page.sees('Another has this name.');
    await page.button('Build the cube').click();
    await enter(page.group('dimension carrier'), 'Name of the dimension', 'airline');
    await enter(page.group('dimension origin'), 'Column of level 1', 'orign');
    await page.button('Build the cube').press('Enter');
    await page.group('dimension origin').getByText('Nearest: origin').waitFor();
    assert.deepEqual(names(), ['default']);
    await page.passesAxe();

    await enter(page.group('dimension origin'), 'Column of level 1', 'origin');
    const text = await downloaded(page, page.button('Download the definition'));
    assert.deepEqual(Object.keys(parse(text).dimensions), [
      'time',
      'origin',
      'airline',
      'dest',
      'type',
      'engine',
    ]);
    assert.match(text, /# "carrier" has 15 values/);
    await page.getByLabel('Name of the dataset').fill('nyc');
    await page.button('Build the cube').press('Enter');
    await page.group('Loaded').getByText('no key of planes').waitFor();
    await page.keyboard.press('Enter');
    await page.waitForURL(/#table\?dataset=nyc/);
    assert.deepEqual(await rowsOf(database.dataset('nyc'), { measures: ['count'] }), [['3368']]);
  });

  test('ambiguous columns are asked about, and a type can be changed', async (t) => {
    const content = 'day\tzip\tsold\n03/04/2021\t1010\t1,234\n05/06/2021\t4020\t2,500\n';
    const { page } = await openWith(t, { 'sales.tsv': content });
    await page.sees('What does “03/04/2021” mean?');
    await page.passesAxe();
    await page.button('4 March 2021 month first').press('Enter');
    await page.getByRole('button', { name: /^1\.234 / }).press('Enter');
    await page.getByLabel('Type of zip').selectOption('boolean');
    await page.getByRole('alert').getByText('"1010"').waitFor();
    await page.getByLabel('Type of zip').selectOption('string');
    await page.locator('[aria-busy=false]').waitFor();
    assert.deepEqual((await rowsIn(page.group('Rows')))[0], ['2021-03-04', '1010', '1.234']);
    await page.button('Build the cube').click();
    await page.waitForURL(/#table\?dataset=sales/);
    const table = { by: ['day', 'zip'], measures: [{ name: 'n', function: 'sum', of: 'sold' }] };
    assert.deepEqual(await rowsOf(database.dataset('sales'), table), [
      ['2021-03-04', '1010', '1.234'],
      ['2021-05-06', '4020', '2.5'],
    ]);
  });

  test('a dropped definition is kept, and can be edited as text', async (t) => {
    const { page } = await openWith(t, { 'cube.yaml': SALES['cube.yaml'] });
    await page.sees('Now add the files');
    await drop(page, TABLES);
    await page.group('Rows').waitFor();
    await page.button('Edit as YAML').click();
    const text = page.getByLabel('Definition as YAML');
    assert.equal(await text.inputValue(), SALES['cube.yaml']);
    await text.fill('facts: [');
    await text.blur();
    await page.group('Definition').getByRole('alert').waitFor();
    await text.fill(`${SALES['cube.yaml']}  most: { function: max, of: sold }\n`);
    await text.blur();
    await page.group('measure most').waitFor();
    await page.button('Build the cube').click();
    await page.waitForURL(/#table/);
    assert.deepEqual(await rowsOf(database.dataset('sales'), {}), [['4', '1212', '1200']]);

    await page.link('Datasets').click();
    await page.button('Adjust and build again').click();
    await page.button('Remove the measure sold').click();
    await page.button('Build the cube').click();
    await page.waitForURL(/#table\?dataset=sales-2/);
    assert.deepEqual(await rowsOf(database.dataset('sales-2'), {}), [['4', '1200']]);
  });

  test('RDF becomes a cube, from a file or from the dataset that holds it', async (t) => {
    const sale = (city, i) => `ex:s${i} a ex:Sale ; ex:city "${city}" ; ex:amount ${i} .`;
    const content = `PREFIX ex: <urn:x:> ${['Graz', 'Linz', 'Graz', 'Linz', 'Graz', 'Linz'].map(sale).join(' ')}`;
    const plain = await datasetWith(t, 'plain', { content, format: 'turtle' });
    const { version } = plain;
    const { page } = await openWith(t, { 'sales.ttl': content });
    for (const name of ['sales', 'plain-cube']) {
      await page.sees(/^6 facts$/);
      await page.button('Build the cube').click();
      await page.waitForURL(new RegExp(`#table\\?dataset=${name}`));
      const table = { by: ['city.city'], measures: ['sum_amount'] };
      assert.deepEqual(await rowsOf(database.dataset(name), table), [
        ['Graz', '6'],
        ['Linz', '9'],
      ]);
      await page.link('Datasets').click();
      await page.button('Build a cube of plain').click();
    }
    assert.equal(plain.version, version);
  });

  test('a build shows its stage, can be cancelled, and goes on behind another page', async (t) => {
    const { load } = Dataset.prototype;
    const gate = new EventEmitter();
    t.mock.method(Dataset.prototype, 'load', async function (sources, options) {
      options.onStage('rows', 0.5);
      await once(gate, 'open', options).catch(() => {});
      return load.call(this, sources, options);
    });
    const { page } = await openWith(t, SALES);
    await page.button('Build the cube').click();
    await page.sees('Storing the rows…');
    assert.equal(await page.getByLabel('Progress').getAttribute('value'), '0.5');
    await page.button('Cancel').click();
    await page.sees('Cancelled. Nothing was stored.');
    assert.deepEqual(names(), ['default']);

    await page.button('Build the cube').click();
    await page.sees('Storing the rows…');
    await page.link('Operators').click();
    gate.emit('open');
    await page.getByText('Built the cube “sales”').waitFor({ state: 'attached' });
    assert.match(page.url(), /#operators/);
  });

  test('an exported cube is loaded as it is', async (t) => {
    const { page } = await openWith(t, { 'airports.trig': readFileSync(EXAMPLE, 'utf8') });
    await page.sees('These files hold a cube already');
    await page.button('Load').click();
    await page.sees('Added 63 quads to “airports”');
    assert.equal((await database.dataset('airports').cube()).cellCount, 5);
  });

  test('a further file is added to a cube', async (t) => {
    const sales = await datasetWith(t, 'sales', []);
    await sales.load({ name: 'sales.csv', content: SALES['sales.csv'] }, { cube: 'auto' });
    const { page } = await openWith(t, {
      'march.csv': 'day,shop,sold,price\n2024-03-01,n1,1,1.00\n',
    });
    await page.getByLabel('Into').selectOption('sales');
    await page.button('Add to “sales”').click();
    await page.sees(/^Added \d+ quads to “sales”/);
    assert.deepEqual(await rowsOf(sales, { measures: ['count'] }), [['5']]);
  });
});
