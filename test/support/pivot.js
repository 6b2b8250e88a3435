/** The console's pivot table, worked as a user works it. */
import assert from 'node:assert/strict';
import { parse } from 'csv-parse/sync';
import { openPage } from './browser.js';
import { browser, database, downloaded } from './console.js';
import { serve } from './http-server.js';

/** `parameters` are those of the link. An object among them is written as JSON. */
export async function openTable(t, dataset, parameters = {}, options = {}) {
  const server = await serve(t, database);
  const entries = Object.entries({ dataset, ...parameters }).map(([key, value]) => [
    key,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  const url = `${server.url}/#table?${new URLSearchParams(entries)}`;
  return withTable(await openPage(t, browser, url, options), server, dataset);
}

/** For a page that has come to the table by itself. */
export function withTable(page, server, dataset) {
  const grid = page.getByRole('grid');
  const settled = () => page.locator('.answers[aria-busy=false] table').waitFor();
  const cellsOf = (rows) =>
    grid
      .locator(rows)
      .evaluateAll((all) =>
        all.map((row) => [...row.querySelectorAll('[data-row]')].map((cell) => cell.textContent)),
      );
  return Object.assign(page, {
    server,
    grid,
    settled,
    /** Those in the page, with `|` between their cells. */
    lines: async () =>
      (await settled(), await cellsOf(':is(tbody, tfoot) [aria-rowindex]')).map((row) =>
        row.join('|'),
      ),
    heads: async () => (await settled(), await cellsOf('thead tr')).map((row) => row.join('|')),
    cell: (row, column) => grid.locator(`[data-row="${row}"][data-column="${column}"] > *`),
    /** By keyboard alone. */
    async pick(menu, title) {
      await page.button(menu).press('Enter');
      await page.keyboard.type(title);
      await page.keyboard.press('Enter');
    },
    async csv(group = `Download ${dataset}`) {
      await settled();
      return parse(await downloaded(page, page.group(group).getByRole('button')), { bom: true });
    },
    focused: () => page.locator(':focus').textContent(),
  });
}

/** For what arrives after the table does, such as labels. */
export async function eventually(read, expected) {
  for (let tries = 0; ; tries++) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (tries === 600) throw error;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}
