import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { skip } from '../support/browser.js';
import { open } from '../support/console.js';

describe('cube', { skip }, () => {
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
});
