/** What the console's suites share: a browser, and a database with the example cube. */
import { text } from 'node:stream/consumers';
import { after } from 'node:test';
import { launchBrowser, openPage, skip } from './browser.js';
import { EXAMPLE } from './command-line.js';
import { serve, testDatabase } from './http-server.js';

export const database = await testDatabase(EXAMPLE);
export const browser = skip ? undefined : await launchBrowser();
after(() => browser?.close());

/** `options` are the server's. */
export async function open(t, fragment = '', options = {}) {
  const server = await serve(t, database, options);
  return { server, page: await openPage(t, browser, `${server.url}/${fragment}`) };
}

export const rowsIn = (scope) =>
  scope
    .locator('tbody tr:has(td)')
    .filter({ visible: true })
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return text(await download.createReadStream());
}

/** `files` has each file's content by its name. */
export async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle('new DataTransfer()');
  await dataTransfer.evaluate(({ items }, files) => {
    for (const [name, content] of Object.entries(files)) items.add(new File([content], name));
  }, files);
  await page.getByText('Drop files here').dispatchEvent('drop', { dataTransfer });
}

/** All but `default`. A suite leaves no other behind, since the next one has the same database. */
export async function dropDatasets() {
  for (const { name } of database.datasets())
    if (name !== 'default') await database.dropDataset(name, { force: true });
}

export const dropsDatasets = (t) => t.after(dropDatasets);

export async function datasetWith(t, name, source) {
  dropsDatasets(t);
  const dataset = await database.createDataset(name);
  await dataset.load(source);
  return dataset;
}
