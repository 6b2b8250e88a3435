import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { skip } from '../support/browser.js';
import { datasetWith, open, rowsIn } from '../support/console.js';
import { EX } from '../support/library.js';
import { eventually } from '../support/pivot.js';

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

  test('every one of 130 top members, and of 200 triples in a cell, can be reached', async (t) => {
    const numbers = (length) => Array.from({ length }, (_, i) => i);
    const cells = numbers(130).map(
      (i) => `:m${i} olap:atLevel :Shop . :c${i} a olap:Cell ; :at :m${i} .`,
    );
    const content = `PREFIX : <${EX}> PREFIX olap: <http://dkm.fbk.eu/ckr/olap-model#>
      <http://dkm.fbk.eu/ckr/meta#global> {
        :at <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> olap:hasDimensionAttributeValue .
        ${cells.join(' ')}
      }
      :c0-mod { :x :y 1 } :c129-mod { :x :has ${numbers(200).join(', ')} }`;
    await datasetWith(t, 'wide', { content, format: 'trig' });
    const { page } = await open(t, '#cube?dataset=wide');

    const [members, objects] = [new Set(), new Set()];
    await page.button('Show as a list').click();
    for (const turn of [0, 1, 2]) {
      await page.sees(new RegExp(`^${turn * 60 + 1}–\\d+ of 130 members`));
      await page.sees(new RegExp(`^${turn * 80 + 1}–\\d+ of 200 triples`));
      for (const name of await page.group('Cells').getByRole('rowheader').allTextContents())
        members.add(name);
      for (const row of await rowsIn(page.group('Cell'))) objects.add(row.at(-1));
      if (turn === 2) break;
      await page.button('Next page of members').click();
      await page.button('Next page of triples').click();
    }
    assert.deepEqual([members.size, objects.size], [130, 200]);
    await page.getByLabel('Find in at').fill('m77');
    await eventually(() => page.group('Cells').getByRole('rowheader').allTextContents(), ['m77']);
    await page.passesAxe();
  });

  test('a second slice or merge in one dimension replaces the first', async (t) => {
    const { page } = await open(t, '#cube');
    for (const name of [
      'Merge up to AllPlaces',
      'Slice to north',
      'Merge up to Region',
      'Slice to lagoon',
    ]) {
      await page.link('Cube').click();
      await page.button(name).click();
    }
    assert.deepEqual(JSON.parse(new URLSearchParams(page.url().split('?')[1]).get('steps')), [
      { operator: 'slice-dice', coordinates: [{ 'ex:place': 'ex:lagoon' }] },
      { operator: 'merge', levels: { 'ex:place': 'ex:Region' } },
    ]);
    await page.button('Run job').click();
    await page.sees(/graphs? changed/);
  });
});
