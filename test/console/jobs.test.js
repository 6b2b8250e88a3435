import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { describe, test } from 'node:test';
import { promisify } from 'node:util';
import { OPERATORS } from '#dist/olap/job.js';
import { skip } from '../support/browser.js';
import { database, downloaded, drop, open, rowsIn } from '../support/console.js';
import { EX, until } from '../support/http-server.js';
import { SALES } from '../support/sales.js';

describe('jobs', { skip }, () => {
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
    await page.reload();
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
});
