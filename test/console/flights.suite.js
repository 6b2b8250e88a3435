// A year of New York's flights, from its four files to the tables that DuckDB gave.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { skip } from '../support/browser.js';
import { database, dropsDatasets, open } from '../support/console.js';
import { enter } from '../support/cube-builder.js';
import { outsideData } from '../support/outside-data.js';
import { withTable } from '../support/pivot.js';
import { assertSameRows, rowsOf } from '../support/same-table.js';

const flights = outsideData('flights');
const FILES = ['flights.csv.gz', 'airlines.csv', 'airports.csv', 'planes.csv'];

/** The suggested entries that stay, and their new names. */
const KEPT = {
  dimension: { time: 'time', origin: 'origin', dest: 'destination', carrier: 'airline' },
  measure: {
    count: 'flights',
    sum_distance: 'miles',
    avg_dep_delay: 'delay',
    distinct_tailnum: 'planes',
    avg_arr_delay: 'late',
  },
};

function assertClose(text, number) {
  assert.ok(Math.abs(Number(text) - number) <= 1e-9 * Math.abs(number), `${text} is not ${number}`);
}

async function dropFromDisk(page, files) {
  const zone = page.getByText('Drop files here');
  const { x, y } = await zone.boundingBox();
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await browser.send('Input.dispatchDragEvent', { type, x, y, data });
}

test(
  'four files of flights become the expected tables, a chart, and the facts behind a bar',
  { skip: skip || flights.skip },
  async (t) => {
    dropsDatasets(t);
    const { page, server } = await open(t, '#datasets', { timeout: 0 });
    await dropFromDisk(
      page,
      FILES.map((name) => join(flights.path, name)),
    );
    await page.sees('The first 20 of 336,776 rows');

    for (const [what, kept] of Object.entries(KEPT)) {
      const names = await page
        .getByLabel(`Name of the ${what}`)
        .evaluateAll((inputs) => inputs.map(({ value }) => value));
      for (const name of names) {
        if (name in kept)
          await enter(page.group(`${what} ${name}`), `Name of the ${what}`, kept[name]);
        else await page.button(`Remove the ${what} ${name}`).press('Enter');
      }
    }
    await enter(page.group('dimension destination'), 'Name of level 2', 'zone');
    await enter(page.group('dimension airline'), 'Name of level 1', 'carrier');
    await page.getByLabel('Column of a new dimension').selectOption('distance');
    await page.button('Add dimension').press('Enter');
    await enter(page.group('dimension distance'), 'Name of the dimension', 'haul');
    await page.getByLabel('Bound 1', { exact: true }).fill('500');
    await page.button('Add a bound').press('Enter');
    await page.getByLabel('Bound 2', { exact: true }).pressSequentially('1500');
    await page.group('measure late').getByRole('button', { name: 'Use a formula' }).press('Enter');
    await enter(page.group('measure late'), 'Formula', 'IF(?arr_delay > 15, 1, 0)');

    await page.button('Build the cube').press('Enter');
    await page.button('Open its table').press('Enter');
    await withTable(page, server, 'flights').settled();
    const expected = JSON.parse(readFileSync(join(flights.path, 'expected.json'), 'utf8'));
    const expectedRows = (name) => expected.find((table) => table.name === name).rows;
    await page.goto(`${server.url}/#table?dataset=flights&rows=time.month&measures=flights,delay`);
    await page.pick('Add to columns', 'origin airport');
    await page.sees('La Guardia');
    const [, ...lines] = await page.csv();
    assert.equal(lines.length, 13);
    for (const [month, origin, count, delay] of expectedRows('month-by-origin')) {
      const line = lines.find(([name]) => name === (month ?? 'Total'));
      const column = 1 + 2 * ['EWR', 'JFK', 'LGA', null].indexOf(origin);
      assert.equal(line[column], `${count}`);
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
      `${server.url}/#table?dataset=flights&rows=airline.carrier&measures=planes,late`,
    );
    await page.sees('Envoy Air');
    const [, ...airlines] = await page.csv();
    assert.equal(airlines.length, 17);
    expectedRows('airlines').forEach(([, planes, late], i) => {
      assert.equal(airlines[i][1], `${planes}`);
      assertClose(airlines[i][2], late);
    });

    for (const { name, table, columns, rows } of expected) {
      const texts = rows.map((row) => row.map((value) => (value === null ? null : String(value))));
      const isExact = columns.map((_, i) => rows.every((row) => !(row[i] % 1)));
      assertSameRows(await rowsOf(database.dataset('flights'), table), texts, isExact, name);
    }
  },
);
