import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launchBrowser, openPage, skip } from '../../support/browser.js';
import { serve } from '../../support/http-server.js';
import { SALES } from '../../support/sales.js';
import { sparkDatabase } from '../../support/spark.js';

const database = await sparkDatabase();
const server = await serve({ after }, database, { timeout: 0 });
const browser = skip ? undefined : await launchBrowser();
after(() => browser?.close());

test(
  'a job is ranked and kept as it was, and only what is offered is shown',
  { skip },
  async (t) => {
    const load = (content) => database.dataset().load({ content, format: 'ntriples' });
    await load('<urn:hub> <urn:to> <urn:a> .\n<urn:hub> <urn:to> <urn:b> .\n');
    const { features } = (await server.get('/features')).json;
    const page = await openPage(t, browser, `${server.url}/#operators`);
    await page.button('degrees').waitFor();
    for (const operator of ['validate', 'connect', 'build-cube'])
      assert.equal(await page.button(operator).isVisible(), features.includes(operator), operator);
    await page.button('degrees').click();
    await page.button('Run job').click();
    await page.getByRole('row', { name: '1 hub 2' }).waitFor();
    assert.equal(await page.getByLabel('Live').isVisible(), features.includes('live'));

    await load('<urn:c> <urn:to> <urn:d> .\n');
    await page.button('Keep as a dataset').click();
    await page.sees('Kept as “degrees”.');
    // The dataset has the job's tables now, and they outlast the job.
    const [{ id }] = (await server.get('/jobs')).json;
    await server.send('DELETE', `/jobs/${id}`);
    assert.equal((await server.get('/datasets/degrees/data')).text.trim().split('\n').length, 5);
  },
);

test('files become a cube', { skip }, async (t) => {
  const page = await openPage(t, browser, `${server.url}/#datasets`);
  const files = Object.entries(SALES).map(([name, text]) => ({
    name,
    mimeType: '',
    buffer: Buffer.from(text),
  }));
  await page.locator('input[type=file]').setInputFiles(files);
  await page.sees(/^4 rows$/);
  await page.button('Build the cube').click();
  await page.waitForURL(/#(table|cube)\?dataset=sales/, { timeout: 0 });
  assert.equal((await database.dataset('sales').cube()).cellCount, 4);
});
