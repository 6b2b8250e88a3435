import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launchBrowser, openPage, skip } from '../../support/browser.js';
import { EXAMPLE } from '../../support/command-line.js';
import { EX, search, serve } from '../../support/http-server.js';
import { sparkDatabase } from '../../support/spark.js';

const database = await sparkDatabase();
await database
  .dataset()
  .load([
    EXAMPLE,
    { content: `<${EX}runway3> <${EX}name> "Lagoon strip"@en, "Piste"@fr .`, format: 'turtle' },
  ]);
const server = await serve({ after }, database);
const { features } = (await server.get('/features')).json;

test('a feature is listed just where a request for it is not refused with 501', async () => {
  const requests = {
    update: () => server.update('not an update'),
    tables: () => server.get('/cube/table'),
    search: () => server.get('/search?q=strip'),
    reasoning: () => server.query('ASK {}', search({ reasoning: 'rdfs' })),
    live: () => server.postJson('/olap?into=live&live=true', { steps: [{ operator: 'infer' }] }),
  };
  for (const [feature, request] of Object.entries(requests))
    assert.equal(features.includes(feature), (await request()).status !== 501, feature);
  assert.ok(features.includes('merge'));
});

test(
  'the console names, queries and browses, and shows only what is offered',
  { skip },
  async (t) => {
    const browser = await launchBrowser();
    after(() => browser.close());
    const page = await openPage(t, browser, server.url);
    const refused = [];
    // A busy cluster may run out of time for suggestions, which is 503.
    page.on('response', (response) => {
      if (response.status() >= 400 && response.status() !== 503) refused.push(response.url());
    });

    await page.run(`SELECT ?runway { GRAPH ?g { ?runway <${EX}closedBy> <${EX}closure4> } }`);
    await page.link('Lagoon strip').click();
    await page.group('Statements').getByText('closure4').waitFor();
    await page.sees('Nothing links to it.');
    await page.sees(/In the cell .*lagoon · .*tuesday/);
    const controls = {
      search: page.getByRole('search'),
      reasoning: page.getByRole('combobox', { name: 'Reasoning' }),
      tables: page.link('Table'),
    };
    for (const [feature, control] of Object.entries(controls))
      assert.equal(await control.isVisible(), features.includes(feature), feature);
    assert.deepEqual(refused, []);
  },
);
