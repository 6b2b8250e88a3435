import assert from 'node:assert/strict';
import { once } from 'node:events';
import { describe, test } from 'node:test';
import express from 'express';
import { createApp } from '#dist/index.js';
import { openPage, skip } from '../support/browser.js';
import { browser, database, downloaded, open, rowsIn } from '../support/console.js';
import { ENDLESS, EX, serve, testDatabase, until, values } from '../support/http-server.js';

describe('query', { skip }, () => {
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

  test('data stays text, and an IRI leads only to its page', async (t) => {
    const { page } = await open(t);
    const markup = '<img src=x onerror=alert(1)>\t"é"';
    await page.run(`CONSTRUCT { <javascript:alert(1)> <${EX}p> ${JSON.stringify(markup)}@en } {}`);
    await page.sees('1 triple');
    assert.deepEqual(await rowsIn(page), [['1', 'javascript:alert(1)', 'ex:p', `${markup} @en`]]);
    assert.match(await page.link('javascript:alert(1)').getAttribute('href'), /^#resource\?/);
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
