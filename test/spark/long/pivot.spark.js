import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launchBrowser, openPage, skip } from '../../support/browser.js';
import { EXAMPLE } from '../../support/command-line.js';
import { serve } from '../../support/http-server.js';
import { sparkDatabase } from '../../support/spark.js';

const database = await sparkDatabase();
await database.dataset().load(EXAMPLE);
const server = await serve({ after }, database, { timeout: 0 });

test("a pivot table leads to a number's facts and to its cell's graph", { skip }, async (t) => {
  const browser = await launchBrowser();
  after(() => browser.close());
  const page = await openPage(
    t,
    browser,
    `${server.url}/#table?rows=place.Region&columns=time.Day`,
  );
  const figures = page.getByRole('grid').locator('td > button');
  await figures.first().waitFor();
  assert.deepEqual(await figures.allTextContents(), ['13', '13', '8', '8', '13', '8', '21']);
  await figures.first().click();
  await page.sees(/^4 facts$/);
  await page.button('Graph').click();
  await page.getByRole('img', { name: 'A graph of 15 triples' }).waitFor();
});
