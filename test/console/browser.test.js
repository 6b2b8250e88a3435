// One file, since a browser takes longer to start than most of these take to run.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { after, describe, test } from 'node:test';
import { promisify } from 'node:util';
import express from 'express';
import { createApp } from '#dist/index.js';
import { OPERATORS } from '#dist/olap/job.js';
import { launchBrowser, openPage, skip } from '../support/browser.js';
import { EXAMPLE } from '../support/command-line.js';
import { ENDLESS, EX, serve, testDatabase, until, values } from '../support/http-server.js';
import { SALES } from '../support/sales.js';
import { secretOf, tokensWith } from '../support/tokens.js';

const database = await testDatabase(EXAMPLE);
const browser = skip ? undefined : await launchBrowser();
after(() => browser?.close());

async function open(t, fragment = '', options = {}) {
  const server = await serve(t, database, options);
  return { server, page: await openPage(t, browser, `${server.url}/${fragment}`) };
}

const rowsIn = (scope) =>
  scope
    .locator('tbody tr:has(td)')
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return text(await download.createReadStream());
}

describe('queries', { skip }, () => {
  test('every example has an answer, and a link brings one back without running it', async (t) => {
    const { page } = await open(t);
    await page.button('About each Runway').waitFor();
    for (const example of await page.group('Examples').getByRole('button').all()) {
      await Promise.all([page.waitForResponse(/sparql/), example.click()]);
      await page.sees(/^[1-9]\d* rows$/);
    }
    await page.button('What a cell knows').click();
    await page.button('Copy link').click();
    const link = await page.clipboard();
    await page.button('Graphs').click();
    await page.goto(link);
    await page.sees('No results yet');
    assert.equal(await page.getByLabel('Default graph').inputValue(), `${EX}fjord-mon`);
    await page.button('Run').click();
    // Its own 9, and 2 and 4 from the two cells above it.
    await page.sees('15 rows');
  });

  test('a triple term shows its parts, and a string its direction', async (t) => {
    const content = `<${EX}r> <${EX}p> <<( <${EX}s> <${EX}p> "a )>> b"@ar--rtl )>> .`;
    const server = await serve(t, await testDatabase({ content }, { workers: 1 }));
    const page = await openPage(t, browser, server.url);
    await page.write('CONSTRUCT WHERE { ?s ?p ?o }');
    await page.button('Run').click();
    await page.locator('.triple-term bdi[dir=rtl]').waitFor();
    const [row] = await rowsIn(page);
    assert.equal(row.at(-1), `<<( ${EX}s ${EX}p a )>> b @ar--rtl )>>`);
  });

  test('completion declares the prefix, an error is marked, and a plan shows DOF', async (t) => {
    const { page } = await open(t);
    await page.button('About each Runway').waitFor();
    await page.write('SELECT ?c { GRAPH ?g { ?r ');
    await page.keyboard.type('closedB');
    await page.getByRole('option', { name: 'ex:closedBy' }).click();
    await page.keyboard.insertText(' ?c . ?c ex:hours 8 } }');
    await page.button('Explain').click();
    await page.getByRole('region', { name: 'Plan' }).waitFor();
    const [first] = await rowsIn(page);
    assert.match(first[0], /\?c ex:hours/);
    assert.deepEqual([first[1], first[3]], ['−1', '1']);

    await page.run('SELECT * {\n  ?s typo:p ?o }');
    await page.sees('the prefix "typo:" is not declared');
    assert.equal(await page.locator('.cm-lintRange-error').textContent(), 'typo:p');
  });

  test('100,000 rows can be scrolled through, and few are in the page', async (t) => {
    const { page } = await open(t);
    await page.run(
      `SELECT (?a * 1000 + ?b AS ?n) { ${values('a', 100)} ${values('b', 1000)} } ORDER BY ?n`,
    );
    await page.sees(/^100,000 rows in/);
    await page.getByRole('region', { name: 'Results' }).press('End');
    await page.getByRole('cell', { name: '100000', exact: true }).waitFor();
    const rows = await rowsIn(page);
    assert.deepEqual(rows.at(-1), ['100000', '99999']);
    assert.ok(rows.length < 100);
    assert.equal((await downloaded(page, page.button('CSV'))).split('\r\n').length, 100_002);
  });

  test('data stays text, and only http(s) IRIs are links', async (t) => {
    const { page } = await open(t);
    const markup = '<img src=x onerror=alert(1)>\t"é"';
    await page.run(`CONSTRUCT { <javascript:alert(1)> <${EX}p> ${JSON.stringify(markup)}@en } {}`);
    await page.sees('1 triple');
    assert.deepEqual(await rowsIn(page), [['1', 'javascript:alert(1)', 'ex:p', `${markup} @en`]]);
    assert.deepEqual(await page.locator('tbody a').allTextContents(), ['ex:p']);
    const policy = await page.locator('meta[http-equiv]').getAttribute('content');
    assert.match(policy, /^default-src 'none'; script-src 'sha256-[^']+'; style-src 'sha256-/);
  });

  test('cancel stops the query on the server', async (t) => {
    const { page, server } = await open(t);
    const isRunning = async () =>
      (await server.get('/queries')).json.some(({ text }) => text.includes('?sum'));
    await page.run(ENDLESS);
    await until(isRunning);
    await page.button('Cancel').click();
    await until(async () => !(await isRunning()));
    await page.run('ASK {}');
    await page.sees(/^true$/);
  });
});

describe('cubes', { skip }, () => {
  test('the grid sums what is closed, and a cell is drawn with what it inherits', async (t) => {
    const { page } = await open(t, '#cube');
    await page.button('tundra, monday: 6 triples in 1 cell').press('Enter');
    await page.getByRole('img', { name: 'A graph of 12 triples' }).waitFor();
    assert.deepEqual(await page.locator('.covering').allTextContents(), ['4', '2']);
    await page.getByLabel('Show what it inherits').uncheck();
    await page.getByRole('img', { name: 'A graph of 6 triples' }).waitFor();
    await page.button('Members of north').click();
    await page.getByLabel('Rows').selectOption('time');
    await page.button('monday, north: 15 triples in 2 cells').waitFor();
  });

  test('slice, roll up, see the change, and query the result', async (t) => {
    const { page, server } = await open(t, '#cube');
    t.after(() => database.dropDataset('north'));
    await page.button('Slice to north').click();
    await page.button('roll-up').click();
    const step = page.group('Step 2');
    await step.getByLabel('place').selectOption('Region');
    await step.getByLabel('time').selectOption('AllTimes');
    await page.button('Run job').click();
    await page.sees('Step 2 (roll-up): Parameter "abstraction"');

    const field = (name) => step.getByRole('combobox', { name, exact: true });
    await field('abstraction').selectOption('group-by-properties');
    await field('groupingProperties').fill('ex:reason');
    await field('groupingPredicate').fill("urn:it's");
    await step.getByRole('button', { name: 'More:' }).click();
    await field('property').first().fill('ex:hours');
    await field('function').selectOption('sum');
    await page.button('Run job').click();
    await page.button('north · always +11 −0').waitFor();
    await page.locator('svg .node.added', { hasText: /13$/ }).waitFor();
    await page.button('fjord · monday +0 −9').click();
    await until(async () => (await page.locator('svg g.removed .edge').count()) === 9);

    await page.button('Copy as curl').click();
    const env = { ...process.env, no_proxy: '*' };
    const curl = await promisify(execFile)('sh', ['-c', await page.clipboard()], { env });
    assert.equal(curl.stdout, await downloaded(page, page.button('TriG')));

    await page.getByLabel('Name').fill('north');
    await page.button('Keep as a dataset').click();
    await page.sees(/^2 cells$/);
    await page.link('Query').click();
    await page.run(`SELECT ?hours { GRAPH ?g { ?group <${EX}hours> ?hours } }`);
    await page.sees('1 row');
    assert.deepEqual(await rowsIn(page.getByRole('region', { name: 'Results' })), [['1', '13']]);
    await until(async () => (await server.get('/jobs')).json.length === 0);
  });

  test('every operator has a form, which can hold its example', async (t) => {
    const { page } = await open(t, '#operators');
    for (const operator of Object.keys(OPERATORS)) {
      await page.button(operator).click();
      await page.group('Step 1').waitFor();
      if (await page.button('Fill in an example').isVisible()) {
        await page.button('Fill in an example').click();
        await page.button('Run job').click();
        await page.sees(/graphs? changed/);
      }
      await page.button('Start over').click();
    }
    await page.button('pagerank').click();
    await page.getByRole('button', { name: 'More:' }).click();
    await page.getByRole('spinbutton', { name: 'damping' }).pressSequentially('0.05');
    await page.button('Copy as curl').click();
    assert.match(await page.clipboard(), /\{"operator":"pagerank","damping":0.05\}/);
  });
});

describe('datasets', { skip }, () => {
  async function drop(page, files) {
    const dataTransfer = await page.evaluateHandle('new DataTransfer()');
    await dataTransfer.evaluate(({ items }, files) => {
      for (const [name, content] of Object.entries(files)) items.add(new File([content], name));
    }, files);
    await page.getByText('Drop files here').dispatchEvent('drop', { dataTransfer });
  }

  test('with the token, a dropped file becomes a dataset, and a bad one does not', async (t) => {
    const { page } = await open(t, '#datasets', { token: 'sesame', protectReads: true });
    await page.sees('This needs the token');
    await page.getByLabel('Token').fill('sesame');
    await page.keyboard.press('Enter');

    await drop(page, { 'bad.ttl': '<urn:a> <urn:b> .' });
    await page.sees(/bad\.ttl at line 1/);
    await drop(page, { 'My People.ttl': '<urn:a> <urn:b> 1, 2 .' });
    await page.sees('Added 2 quads to “my-people”.');
    const names = () => database.datasets().map(({ name }) => name);
    assert.deepEqual(names(), ['default', 'my-people']);
    await page.link('Cube').click();
    await page.sees('This dataset has no cube');
    await page.link('Query').click();
    await page.run('# First a comment\nPREFIX : <urn:x#> INSERT DATA { :a :b 3 }');
    await page.sees('1 quad added, 0 removed');

    await page.link('Datasets').click();
    page.once('dialog', (dialog) => dialog.accept());
    await page.button('Drop my-people').click();
    await page.link('my-people').waitFor({ state: 'detached' });
    assert.deepEqual(names(), ['default']);
  });

  test('a token with some rights is told what it may do, and what it may not', async (t) => {
    const tokens = tokensWith({ ann: ['write:ann-*'], bob: ['read:ann-*'] });
    const { page } = await open(t, '', { tokens });
    t.after(() => database.dropDataset('ann-people'));
    const enter = async (name) => {
      await page.getByLabel('Token').fill(secretOf(name));
      await page.keyboard.press('Enter');
    };
    await page.sees('This needs a token');
    await enter('ann');
    await page.sees('As “ann”, you may change “ann-*”.');
    await drop(page, { 'people.ttl': '<urn:a> <urn:b> 1 .' });
    await page.sees('may not write to the dataset "people". Its rights: write:ann-*.');
    await drop(page, { 'ann-people.ttl': '<urn:a> <urn:b> 1 .' });
    await page.button('Drop ann-people').waitFor();

    await enter('typo');
    await page.sees('The token is wrong.');
    await enter('bob');
    await page.sees('As “bob”, you may read “ann-*”.');
    await page.link('Query').click();
    await page.run('INSERT DATA { <urn:a> <urn:b> 3 }');
    await page.sees('The token "bob" may not write to the dataset "ann-people"');
  });

  test('tables and their definition become a cube, with warnings, labels and totals', async (t) => {
    const { page } = await open(t, '#datasets');
    t.after(() => database.dropDataset('sales'));
    await drop(page, { ...SALES, 'sales.csv': `${SALES['sales.csv']}2024-03-01,<b>x,1,1.00\n` });
    await page.getByRole('list', { name: 'Warnings' }).getByText('<b>x').waitFor();
    await page.link('Cube').click();
    await page.button('Slice to Süd').waitFor();

    await page.link('Table').click();
    await page.getByLabel('Rows by').selectOption({ label: 'place.shop' });
    await page.getByLabel('Where').fill('time.month=..2024-02');
    await page.keyboard.press('Tab');
    await page.sees(/^3 rows$/);
    assert.deepEqual(await rowsIn(page.group('Figures')), [
      ['North', '2', '10'],
      ['Süd', '2', '1,202'],
      ['(total)', '4', '1,212'],
    ]);
  });

  test('a cube is guessed for a table, and built anew from a written definition', async (t) => {
    const { page } = await open(t, '#datasets');
    t.after(() => database.dropDataset('sales'));
    await page.getByLabel('Build a cube').check();
    await drop(page, { 'sales.csv': SALES['sales.csv'] });
    await page.sees(/Added \d+ quads/);
    assert.ok((await database.dataset('sales').cube()).cellCount > 0);

    await page.link('Operators').click();
    await page.button('build-cube').click();
    const definition = 'facts: sales\ndimensions: { size: { number: sold, bins: [3] } }';
    await page.getByRole('textbox', { name: 'definition' }).fill(definition);
    await page.button('reify').click();
    await page.getByRole('button', { name: 'More:' }).click();
    await page.getByRole('combobox', { name: 'predicate' }).fill('urn:absent');
    await page.button('Run job').click();
    await page.getByRole('list', { name: 'Warnings' }).getByText('selected nothing').waitFor();
    await page.button('Keep as a dataset').click();
    t.after(() => database.dropDataset('reify'));
    await page.button('Slice to >=3').waitFor();
  });

  test('it works mounted at a path, with or without a final slash', async (t) => {
    const server = express().use('/some/kg', createApp(database)).listen(0, '127.0.0.1');
    t.after(() => server.close().closeAllConnections());
    await once(server, 'listening');
    for (const path of ['/some/kg', '/some/kg/']) {
      const page = await openPage(t, browser, `http://127.0.0.1:${server.address().port}${path}`);
      await page.button('Cells').click();
      await page.sees('5 rows');
    }
  });
});
