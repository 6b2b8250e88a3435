import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { after, before, describe, test } from 'node:test';
import { openPage, skip } from '../support/browser.js';
import { browser, database, dropDatasets, open, rowsIn } from '../support/console.js';
import { ENDLESS, EX, serve, until } from '../support/http-server.js';

const TOWNS = {
  format: 'turtle',
  content: `PREFIX : <${EX}> PREFIX geo: <http://www.opengis.net/ont/geosparql#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :vienna a :Town ; rdfs:label "Vienna"@en, "Wien"@de, "Vienne"@fr ;
      geo:hasGeometry [ geo:asWKT "POINT(16.37 48.21)"^^geo:wktLiteral ] .
    :illinois a :Town ; :name "Springfield" .
    :oregon a :Town ; :name "Springfield" .
    :marked a :Town ; rdfs:label "<img src=x> Vienna Woods" .
    ${Array.from({ length: 120 }, (_, i) => `:person${100 + i} :livesIn :vienna .`).join('\n')}
    :person100 :bornIn :vienna .`,
};

const pageOf = (name, more = {}) => `#resource?${new URLSearchParams({ iri: EX + name, ...more })}`;
const results = (page) => page.getByRole('region', { name: 'Results' });

describe('names and resources', { skip }, () => {
  before(async () => (await database.createDataset('towns')).load(TOWNS));
  after(dropDatasets);

  test("labels are in the reader's language, and those that look alike have their IRIs", async (t) => {
    const { url } = await serve(t, database);
    const page = await openPage(t, browser, `${url}/#query?dataset=towns`, { locale: 'de-AT' });
    await page.run(`SELECT ?town { ?town a <${EX}Town> } ORDER BY ?town`);
    await page.link('Wien').waitFor();
    assert.deepEqual(
      (await rowsIn(results(page))).map(([, town]) => town),
      [
        `Springfield (${EX}illinois)`,
        '<img src=x> Vienna Woods',
        `Springfield (${EX}oregon)`,
        'Wien',
      ],
    );
    await page.passesAxe();
    await page.getByLabel('Labels').uncheck();
    await page.link(':vienna').waitFor();
  });

  test('behind a proxy, the keyboard goes from a search to a resource and through its links', async (t) => {
    const { url } = await serve(t, database);
    const proxy = createServer((incoming, outgoing) => {
      if (!incoming.url.startsWith('/kg/')) return outgoing.writeHead(404).end();
      const headers = { ...incoming.headers, 'x-forwarded-for': '127.0.0.1' };
      const forwarded = request(
        url + incoming.url.slice(3),
        { method: incoming.method, headers },
        (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
      );
      incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
    }).listen(0, '127.0.0.1');
    t.after(() => proxy.close().closeAllConnections());
    await once(proxy, 'listening');
    const page = await openPage(
      t,
      browser,
      `http://127.0.0.1:${proxy.address().port}/kg/#query?dataset=towns`,
    );

    const box = page.getByRole('combobox', { name: 'Search the dataset' });
    await box.fill('springf');
    await page.keyboard.press('Enter');
    await page.sees('2 results for “springf”');
    await page.link(`Springfield (${EX}oregon)`).waitFor();
    await box.fill('wie');
    await page.getByRole('option', { name: /^Vienna/ }).waitFor();
    await page.passesAxe();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'Vienna' }).waitFor();
    await page.locator('summary', { hasText: '_:' }).press('Enter');
    await page.getByRole('img', { name: 'A map of 1 geometry' }).waitFor();
    await page.passesAxe();

    const incoming = page.group('Incoming links');
    await page.button('Last page of incoming links').press('Enter');
    await page.link(':person219').waitFor();
    await page.reload();
    await page.link(':person219').waitFor();
    assert.equal((await rowsIn(incoming)).length, 21);
    await incoming.getByLabel('Property').selectOption(':bornIn (1)');
    await page.link(':person100').waitFor();
    assert.deepEqual(await rowsIn(incoming), [[':person100', ':bornIn']]);
    await page.link(':bornIn').press('Enter');
    await page.group('Uses as a property').getByText('Vienna').waitFor();
  });

  test('statements are shown by cell, and an inferred one tells why it holds', async (t) => {
    const { page } = await open(t, pageOf('runway1'));
    // As for a cube of many cells, the description has only the first.
    await page.route(/\/cube\?/, async (route) => {
      const cube = await (await route.fetch()).json();
      await route.fulfill({ json: { ...cube, cells: cube.cells.slice(0, 1) } });
    });
    await page.reload();
    const statements = page.group('Statements');
    await page.link('ex:north · ex:always').waitFor();
    assert.deepEqual(await statements.locator('tbody th a').allTextContents(), [
      'ex:fjord · ex:monday',
      'ex:north · ex:always',
    ]);
    await page.button('With what it inherits').first().click();
    await page.getByLabel('Reasoning').selectOption('RDFS');
    await page.link('ex:Surface').waitFor();
    const inferred = (await rowsIn(statements)).filter(([, value]) => value.includes('Inferred'));
    assert.deepEqual(inferred, [['rdf:type', 'ex:SurfaceInferred: why?']]);
    await page.button('Inferred: why?').press('Enter');
    await page.sees('follows by rdfs9');
    await page.link('ex:anywhere · ex:always').waitFor();
    const derivation = await page.getByRole('dialog').innerText();
    assert.match(
      derivation,
      /ex:Runway rdfs:subClassOf ex:Surface\s+is stated in the cell ex:anywhere · ex:always/,
    );
    assert.match(
      derivation,
      /ex:runway1 rdf:type ex:Runway\s+is stated in the cell ex:north · ex:always/,
    );
    await page.passesAxe();
    await page.getByRole('dialog').getByRole('link', { name: 'ex:Surface' }).first().press('Enter');
    await page.group('Incoming links').getByText('ex:runway2').waitFor();
    assert.equal(await page.locator('h2:focus').textContent(), 'ex:Surface');
  });

  test('only an http(s) IRI leads to the web', async (t) => {
    const { page } = await open(t, pageOf('fjord'));
    assert.equal(await page.link('Open on the web').getAttribute('href'), `${EX}fjord`);
    await page
      .getByRole('combobox', { name: 'Search the dataset' })
      .fill('javascript://%0Aalert(1)');
    await page.keyboard.press('Enter');
    await page.sees('Nothing is said about it.');
    assert.equal(await page.link('Open on the web').count(), 0);
  });

  test('geometries are drawn in their places, in each notation', async (t) => {
    const { page } = await open(t);
    await page.run(`PREFIX geo: <http://www.opengis.net/ont/geosparql#> SELECT * { VALUES (?name ?at) {
      ("area" "POLYGON((10 40, 20 40, 20 50, 10 50, 10 40), (12 42, 13 42, 13 43, 12 42))"^^geo:wktLiteral)
      ("north-west" "<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(50 10)"^^geo:wktLiteral)
      ("south-east" '{"type":"Point","coordinates":[20,40]}'^^geo:geoJSONLiteral)
      ("broken" "POINT(1 north)"^^geo:wktLiteral) } }`);
    await page.sees('3 geometries. Not drawn: 1');
    const boxes = () =>
      page
        .locator('[data-index]')
        .evaluateAll((paths) =>
          paths.map((path) =>
            ['x', 'y', 'width', 'height'].map((key) => Math.round(path.getBBox()[key])),
          ),
        );
    // At 45° north, a degree of longitude is 0.707 of one of latitude.
    assert.deepEqual(await boxes(), [
      [-354, -500, 707, 1000],
      [-354, -500, 0, 0],
      [354, 500, 0, 0],
    ]);
    await page.locator('.polygon').click();
    assert.match(await page.getByRole('dialog', { name: 'Row 1' }).innerText(), /area/);
  });

  test('work goes on while another page or dataset is shown, and leaving the tab asks', async (t) => {
    const { page, server } = await open(t);
    const isRunning = async () =>
      (await server.get('/queries')).json.some(({ text }) => text.includes('?sum'));
    await page.run(ENDLESS);
    await until(isRunning);
    await page.link('Datasets').click();
    await page.getByRole('combobox', { name: 'Dataset', exact: true }).selectOption('towns');
    await page.link('Query').click();
    await page.sees('No results yet');
    const asked = page.waitForEvent('dialog');
    await page.close({ runBeforeUnload: true });
    assert.equal((await asked).type(), 'beforeunload');
    await (await asked).dismiss();
    assert.ok(await isRunning());
    await page.link('Query on default is running').click();
    await page.button('Cancel').click();
    await until(async () => !(await isRunning()));
  });
});
