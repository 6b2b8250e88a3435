import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { skip } from '../support/browser.js';
import { database, drop, open, rowsIn } from '../support/console.js';
import { SALES } from '../support/sales.js';

describe('table', { skip }, () => {
  test('tables and their definition become a cube, with warnings, labels and totals', async (t) => {
    const { page } = await open(t, '#datasets');
    t.after(() => database.dropDataset('sales'));
    await drop(page, { ...SALES, 'sales.csv': `${SALES['sales.csv']}2024-03-01,<b>x,1,1.00\n` });
    await page.button('Build the cube').click();
    await page.getByRole('list', { name: 'Warnings' }).getByText('<b>x').waitFor();
    await page.button('Open its table').click();
    await page.waitForURL(/#table/);
    await page.link('Cube').click();
    await page.button('Slice to Süd').waitFor();

    await page.link('Table').click();
    await page.getByLabel('Rows by').selectOption({ label: 'place.shop' });
    await page.getByLabel('Where').fill('time.month=..2024-02');
    await page.keyboard.press('Tab');
    await page.sees(/^3 rows$/);
    assert.deepEqual(await rowsIn(page.group('Figures')), [
      ['North', '2', '10'],
      ['Süd', '2', '1,202'],
      ['(total)', '4', '1,212'],
    ]);
  });
});
