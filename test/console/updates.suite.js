import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { skip } from '../support/browser.js';
import { database, drop, open } from '../support/console.js';
import { ENDLESS, EX, until } from '../support/http-server.js';
import { secretOf, tokensWith } from '../support/tokens.js';

const NEW_NODE = 'VERSION "1.2" INSERT DATA { [] <urn:p> 1 }';

async function openScratch(t) {
  const dataset = await database.createDataset('scratch');
  t.after(() => database.dropDataset('scratch'));
  return {
    quads: () => dataset.describe().quads,
    ...(await open(t, '#query?dataset=scratch')),
  };
}

async function enterToken(page, token) {
  await page.getByLabel('Token').fill(token);
  await page.keyboard.press('Enter');
}

describe('updates', { skip }, () => {
  test('Run pressed twice applies an update once, however quick it is', async (t) => {
    const { page, quads } = await openScratch(t);
    await page.write(NEW_NODE);
    await page.button('Run update').dblclick();
    await page.sees('1 quad added');
    await page.button('Run update').click();
    await page.getByRole('textbox', { name: 'SPARQL' }).press('ControlOrMeta+Enter');
    await page.sees('was not sent again');
    assert.equal(quads(), 1);
    await page.button('Apply it again').click();
    await until(() => quads() === 2);
  });

  test('Cancel says whether the update was applied', async (t) => {
    const { page, quads, server } = await openScratch(t);
    await page.run(`INSERT { <urn:a> <urn:b> ?sum } WHERE { ${ENDLESS} }`);
    await until(async () =>
      (await server.get('/queries')).json.some(({ kind }) => kind === 'update'),
    );
    await page.button('Cancel').click();
    await page.sees('Nothing was changed.');
    assert.equal(quads(), 0);

    // The answer is held up on its way back, until Cancel has reached the server.
    await page.route(/sparql/, async (route) => {
      if (route.request().postData() !== NEW_NODE) return route.continue();
      const cancelled = page.waitForResponse(/queries\//);
      const response = await route.fetch();
      await cancelled;
      await route.fulfill({ response });
    });
    await page.run(NEW_NODE);
    await until(() => quads() === 1);
    await page.button('Cancel').click();
    await page.sees('Too late to cancel: the update was applied');
  });

  test('after an upload to an empty dataset, Run only reads', async (t) => {
    const { page, quads } = await openScratch(t);
    await page.link('Load some data first.').click();
    await drop(page, { 'two.ttl': '<urn:a> <urn:b> 1, 2 .' });
    await page.getByLabel('Into').selectOption('scratch');
    await page.button('Add to “scratch”').click();
    await page.sees('Added 2 quads');
    await page.link('Query').click();
    await page.button('Run').click();
    await page.sees(/^2 rows$/);
    assert.equal(quads(), 2);
  });

  test('a label that another client has changed is shown anew', async (t) => {
    const { page } = await openScratch(t);
    for (const label of ['Before', 'After']) {
      await database
        .dataset('scratch')
        .update(`CLEAR ALL; INSERT DATA { <urn:a> <${EX}label> "${label}" }`);
      await page.run('SELECT ?s { ?s ?p ?o }');
      await page.link(label).waitFor();
    }
  });

  test('a DELETE that matches only in named graphs says that nothing changed, and why', async (t) => {
    const { page } = await open(t, '#query?scope=union');
    await page.run(`DELETE WHERE { ?c <${EX}hours> ?hours }`);
    await page.sees('Nothing changed');
    await page.sees('Matches lie in named graphs, and were not deleted there.');
    await page.getByLabel('Default graph').selectOption('');
    await page.button('Run update').click();
    await page.sees('It found no quad to remove');
    await page.sees('Without GRAPH or WITH');
  });

  test('a wrong token is called wrong on every page, also where reading needs none', async (t) => {
    const { page } = await open(t, '#datasets', { token: 'sesame' });
    await enterToken(page, 'sésame’');
    await page.link('Query').click();
    await page.sees('The token is wrong, so you have only the rights of those without one.');
    await page.link('Enter the right one under Datasets.').click();
    await enterToken(page, 'sesame');
    await page.getByText('The token is wrong').waitFor({ state: 'detached' });
    await page.getByText('read-only').waitFor({ state: 'detached' });
  });

  test('a read-only token reads all, and is offered no update', async (t) => {
    await database.createDataset('empty');
    t.after(() => database.dropDataset('empty'));
    const { page } = await open(t, '', { tokens: tokensWith({ bob: ['read'] }) });
    await enterToken(page, 'typo');
    await page.sees('The token is wrong.');
    await page.passesAxe();
    await enterToken(page, secretOf('bob'));
    await page.sees('read-only');
    await page.button('Cells').click();
    await page.link('ex:fjord').click();
    await page.group('Statements').getByText('ex:north').waitFor();
    await page.getByRole('combobox', { name: 'Dataset', exact: true }).selectOption('empty');
    await page.button('Some triples').waitFor();
    assert.equal(await page.button('Add a triple').count(), 0);
    await page.write(NEW_NODE);
    await page.sees('You may only read this dataset.');
  });
});
