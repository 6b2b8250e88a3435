import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { after, before, describe, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { parse } from 'csv-parse/sync';
import { generateCube } from '#dist/olap/generate/generate.js';
import { skip } from '../support/browser.js';
import { database, downloaded, dropDatasets, rowsIn } from '../support/console.js';
import { definedCube } from '../support/defined-cubes.js';
import { eventually, openTable } from '../support/pivot.js';

const SALES = `day,city,state,buyer,units
2020-01-31,Portland,Maine,ann,1
2020-01-31,Portland,Oregon,ann,2
2020-02-01,Portland,Oregon,bob,4
2020-02-03,São Paulo,SP,ann,8
2020-02-03,São Paulo,SP,cy,
`;
const DEFINITION = {
  dimensions: {
    time: { date: 'day', levels: ['day', 'week', 'month'] },
    place: { levels: { city: 'city', state: 'state' } },
  },
  measures: {
    units: { function: 'sum', of: 'units' },
    buyers: { function: 'count-distinct', of: 'buyer' },
  },
};

describe('pivot table', { skip }, () => {
  let shop;
  before(async () => (shop = (await definedCube(database, { sales: SALES }, DEFINITION)).name));
  after(dropDatasets);

  test('is built, opened, sorted and filtered by keyboard, and the URL keeps all of that', async (t) => {
    const page = await openTable(t, shop, { rows: '', measures: 'buyers' });
    await page.pick('Add to rows', 'place state');
    await page.pick('Add to columns', 'time month');
    // No total is the sum of its parts, since Ann buys everywhere.
    assert.deepEqual(await page.lines(), ['Maine|1||1', 'Oregon|1|1|2', 'SP||2|2', 'Total|1|3|3']);

    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.cell(0, 0).focus();
    await press('ArrowDown', 'Home', 'Enter');
    assert.equal((await page.lines())[2], 'Portland, Oregon|1|1|2');
    assert.equal(await page.focused(), 'Oregon');
    await press('ArrowUp', 'ArrowUp', 'ArrowRight', 'ArrowRight', 'Enter');
    const names = async () => (await page.lines()).map((line) => line.split('|')[0]);
    assert.deepEqual(await names(), ['SP', 'Oregon', 'Portland, Oregon', 'Maine', 'Total']);
    await press('ArrowUp', 'Enter');
    await eventually(async () => (await page.heads())[1], 'time day||2020-02-01|2020-02-03|Total|');

    await page.pick('Add a filter', 'place city');
    await page.keyboard.type('sao');
    await eventually(
      () => page.getByRole('dialog').getByRole('listitem').allTextContents(),
      ['São Paulo'],
    );
    await page.passesAxe();
    await press('ArrowDown', 'Space', 'Escape');
    const filtered = ['SP|2|2|2', 'Total|2|2|2'];
    assert.deepEqual(await page.lines(), filtered);
    await page.reload();
    assert.deepEqual(await page.lines(), filtered);
    await page.goBack();
    await eventually(names, ['SP', 'Oregon', 'Portland, Oregon', 'Maine', 'Total']);

    await page.pick('Add a filter', 'place state');
    await page.getByLabel('All except those ticked').press('Space');
    await page.getByRole('checkbox', { name: 'Oregon' }).press('Space');
    await page.reload();
    await page.button('place state: all except Oregon').waitFor();
    assert.deepEqual(await names(), ['SP', 'Maine', 'Total']);
  });

  test('crosses parallel levels, moves them, and is copied as curl and as SPARQL', async (t) => {
    const page = await openTable(t, shop, { rows: 'time.week,time.month', measures: 'units' });
    await page.button('time month').dragTo(page.group('Columns'));
    assert.deepEqual(await page.lines(), ['2020-W05|3|4|7', '2020-W06||8|8', 'Total|3|12|15']);
    await page.button('Swap axes').click();
    await page.getByLabel('Totals').uncheck();
    assert.deepEqual(await page.lines(), ['2020-01|3|', '2020-02|4|8']);

    const widths = await page.grid
      .locator('[data-row] > *')
      .evaluateAll((all) => all.map((own) => own.scrollWidth - own.clientWidth));
    assert.equal(Math.max(...widths), 0, 'No short heading is cut.');

    await page.button('Copy as…').click();
    await page.button('Copy as curl').click();
    const env = { ...process.env, no_proxy: '*' };
    const { stdout } = await promisify(execFile)('sh', ['-c', await page.clipboard()], { env });
    assert.equal(parse(stdout).length, 9);
    await page.button('Copy as SPARQL').click();
    await eventually(async () => /SELECT/.test(await page.clipboard()), true);
    const answer = await database
      .dataset(shop)
      .serializeQuery(await page.clipboard(), { resultFormat: 'csv' });
    assert.equal(await answer.text(), stdout);
  });

  test('a number leads to its own facts and cells, also where its key is shared', async (t) => {
    const page = await openTable(t, shop, { rows: 'place.city', measures: 'units', chart: 'line' });
    assert.deepEqual((await page.lines()).slice(0, 2), ['Portland, Maine|1', 'Portland, Oregon|6']);
    await page.cell(1, 0).press('Enter');
    await page.sees(/^2 facts$/);
    const facts = await rowsIn(page.getByRole('region', { name: 'Facts' }));
    assert.deepEqual(
      facts.map((fact) => fact.at(-1)),
      ['2', '4'],
    );
    assert.match(facts[0][0], /^sales \d+$/);
    await page.passesAxe();
    await page.button('Graph').click();
    await page.button('Portland, Oregon · 2020-02-01').click();
    await page.locator('.drawing .node', { hasText: 'bob' }).waitFor();
    await page.keyboard.press('Escape');
    await page.group('Behind the number').waitFor({ state: 'detached' });
    assert.equal(await page.focused(), '6');
  });

  test('long axes scroll to their ends under headings that stay, on a phone too', async (t) => {
    const cube = fileURLToPath(new URL('../../examples/flights/cube.yaml', import.meta.url));
    const flights = await database.createDataset('sample');
    await flights.load([], { cube });
    const link = {
      rows: 'tailnum',
      columns: 'destination.airport',
      measures: 'flights',
      chart: 'heat',
    };
    const page = await openTable(t, 'sample', link, { viewport: { width: 390, height: 800 } });
    const [head, ...lines] = await page.csv();
    assert.ok(lines.length > 1000 && head.length > 80);
    assert.equal(await page.grid.getAttribute('aria-rowcount'), `${lines.length + 2}`);

    await page.grid.locator('[tabindex="0"]').press('Control+End');
    await page.keyboard.press('ArrowUp');
    assert.equal(await page.focused(), lines.at(-2).at(-1));
    const sheet = await page.locator('.crosstab').boundingBox();
    for (const heading of [
      page.cell(lines.length - 2, -1),
      page.cell(-2, head.length - 2),
      page.locator(':focus'),
    ]) {
      const { x, y, width, height } = await heading.boundingBox();
      assert.ok(x >= sheet.x && x + width <= sheet.x + sheet.width + 1);
      assert.ok(y >= sheet.y && y + height <= sheet.y + sheet.height + 1);
    }
    assert.ok((await page.grid.locator('td').count()) < 400);
    await page.button('Last page of categories').click();
    await page
      .locator('.chart svg text', { hasText: lines.at(-2)[0] })
      .first()
      .waitFor();

    await page.pick('Add a filter', 'tailnum');
    await page.button('Next page of members').click();
    await page.getByRole('checkbox', { name: lines[100][0] }).check();
    assert.equal((await page.lines()).length, 2);
  });

  test('text from the data stays text in the table, its charts and its files', async (t) => {
    const texts = [
      '=1+1',
      '@SUM(A1)',
      '-2+3',
      ' +cmd',
      '</title><script>alert(1)</script>',
      'a";=b',
      'red',
      'bell\u0007',
    ];
    const triples = texts.map(
      (text, i) => `:s${i} a :Sale ; :tag ${JSON.stringify(text)} ; :gain -${i + 1} .`,
    );
    const { name } = await definedCube(database, triples.join('\n'), {
      prefixes: { '': 'http://example.org/' },
      dimensions: { tag: { levels: { tag: ':tag' } } },
    });
    const page = await openTable(t, name, { measures: '' });
    await page.pick('Add a measure', 'Sum of gain');
    const csv = await page.csv();
    const guarded = texts.map((text, i) => [i < 4 ? `'${text}` : text, `-${i + 1}`]);
    assert.deepEqual(csv.slice(1, -1).sort(), guarded.sort());
    await page.cell(texts.length, 0).click();
    await page.sees('8 facts');
    assert.ok((await page.csv('Download facts')).some((fact) => fact.includes("'=1+1")));

    for (const kind of ['Bar', 'Line', 'Heat map']) {
      await page.button(kind).click();
      const file = await downloaded(page, page.button('SVG'));
      // A page without a policy, since the console's own forbids the parser too.
      const reader = await page.context().newPage();
      const found = await reader.evaluate((text) => {
        const svg = new globalThis.DOMParser().parseFromString(text, 'image/svg+xml');
        const all = (selector) => [...svg.querySelectorAll(selector)].map((own) => own.textContent);
        return { faults: all('script, parsererror'), titles: all('title') };
      }, file);
      await reader.close();
      assert.deepEqual(found.faults, []);
      assert.equal(found.titles.length, texts.length);
      assert.ok(found.titles.includes(`${texts[4]}\nSum of gain: -5`));
    }
  });

  test('a cube without measures offers its numbers and its classes', async (t) => {
    const page = await openTable(t, 'default');
    await page.settled();
    await page.pick('Add a measure', 'Count of Runway');
    assert.deepEqual(await page.lines(), ['north|13|2', 'south|8|1', 'Total|21|3']);
    await page.button('north').click();
    assert.deepEqual((await page.lines()).slice(1, 4), [
      'fjord|6|2',
      'tundra|7|2',
      '(unknown)|–|2',
    ]);
    await page.cell(1, 1).click();
    await page.link('runway2').waitFor();
    await page.cell(2, 0).click();
    await page.link('closure3').first().waitFor();
    await page.button('Graph').click();
    await page.getByRole('img', { name: 'A graph of 12 triples' }).waitFor();
  });

  test('a generated cube has names in place of hashes', async (t) => {
    const content = Buffer.concat([...generateCube({ quads: 4000 })]).toString();
    await (await database.createDataset('generated')).load({ content, format: 'nquads' });
    const page = await openTable(t, 'generated', { rows: '' });
    await page.pick('Add to rows', 'Location Region');
    await page.pick('Add a filter', 'Location Region');
    await page.keyboard.type('region 2');
    await page.getByRole('checkbox', { name: 'Region 2' }).check();
    await page.button('Done').click();
    await page.button('Location Region: Region 2').waitFor();
    assert.match((await page.lines())[0], /^Region 2\|\d/);
    await page.cell(0, 0).click();
    await page
      .getByRole('link', { name: /^AircraftCharacteristic \w{8}$/ })
      .first()
      .waitFor();
  });

  test('a wrong link says what is wrong with it', async (t) => {
    const page = await openTable(t, shop, { rows: 'time.moth' });
    await page.getByRole('alert').getByText('time.month').waitFor();
    await page.goto(`${page.server.url}/#table?dataset=${shop}&where={"time.month":["2020`);
    await page.sees("The link's “where” cannot be read");
    await page.button('Start a new table').click();
    assert.equal((await page.lines()).at(-1), 'Total|15|3');
  });
});
