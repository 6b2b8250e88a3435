// A year of New York's flights, from its four files to the tables that DuckDB gave.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { skip as needsBrowser } from '../support/browser.js';
import { database } from '../support/console.js';
import { outsideData } from '../support/outside-data.js';
import { openTable } from '../support/pivot.js';

const { path, skip: needsData } = outsideData('flights');

function assertClose(text, number) {
  assert.ok(Math.abs(Number(text) - number) <= 1e-9 * Math.abs(number), `${text} is not ${number}`);
}

test(
  'the flights give their expected tables, a chart, and the facts behind a bar',
  { skip: needsBrowser || needsData },
  async (t) => {
    const expected = JSON.parse(readFileSync(join(path, 'expected.json'), 'utf8'));
    const rowsOf = (name) => expected.find((table) => table.name === name).rows;
    await (await database.createDataset('nyc')).load([], { cube: join(path, 'cube.yaml') });

    const page = await openTable(t, 'nyc', { rows: '', measures: 'flights,delay' });
    await page.pick('Add to rows', 'time month');
    await page.pick('Add to columns', 'origin airport');
    const [, ...lines] = await page.csv();
    assert.equal(lines.length, 13);
    for (const [month, origin, flights, delay] of rowsOf('month-by-origin')) {
      const line = lines.find(([name]) => name === (month ?? 'Total'));
      const column = 1 + 2 * ['EWR', 'JFK', 'LGA', null].indexOf(origin);
      assert.equal(line[column], `${flights}`);
      assertClose(line[column + 1], delay);
    }
    assert.equal((await page.lines())[0], '2013-01|9,893|14.91|9,161|8.62|7,950|5.64|27,004|10.04');

    await page.button('Bar').click();
    const bars = page
      .getByRole('img', { name: 'flights by time month and origin airport' })
      .locator('.point');
    await bars.filter({ hasText: /2013-01 · John F Kennedy Intl\sflights: 9,161/ }).click();
    assert.equal(await bars.count(), 36);
    await page.sees('1–25 of 9,161 facts');
    const [head, ...facts] = await page.csv('Download facts');
    const values = (name) => [...new Set(facts.map((fact) => fact[head.indexOf(name)]))];
    assert.deepEqual([facts.length, values('origin'), values('month')], [9161, ['JFK'], ['1']]);
    await page.button('Graph').click();
    await page.getByRole('img', { name: /^A graph of \d+ triples$/ }).waitFor();

    // A plane that flies for two airlines is in the total once.
    await page.goto(
      `${page.server.url}/#table?dataset=nyc&rows=airline.carrier&measures=planes,late`,
    );
    await page.sees('Envoy Air');
    const [, ...airlines] = await page.csv();
    assert.equal(airlines.length, 17);
    rowsOf('airlines').forEach(([, planes, late], i) => {
      assert.equal(airlines[i][1], `${planes}`);
      assertClose(airlines[i][2], late);
    });
  },
);
