import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { skip } from '../support/browser.js';
import { database, drop, open } from '../support/console.js';
import { secretOf, tokensWith } from '../support/tokens.js';

describe('datasets', { skip }, () => {
  test('with the token, a dropped file becomes a dataset, and a bad one does not', async (t) => {
    const { page } = await open(t, '#datasets', { token: 'sesame', protectReads: true });
    await page.sees('This needs the token');
    await page.getByLabel('Token').fill('sesame');
    await page.keyboard.press('Enter');

    await drop(page, { 'bad.ttl': '<urn:a> <urn:b> .' });
    await page.sees(/bad\.ttl at line 1/);
    await drop(page, { 'My People.ttl': '<urn:a> <urn:b> 1, 2 .' });
    await page.sees('Added 2 quads to “my-people”.');
    const names = () => database.datasets().map(({ name }) => name);
    assert.deepEqual(names(), ['default', 'my-people']);
    await page.link('Cube').click();
    await page.sees('This dataset has no cube');
    await page.link('Query').click();
    await page.run('# First a comment\nPREFIX : <urn:x#> INSERT DATA { :a :b 3 }');
    await page.sees('1 quad added, 0 removed');

    await page.link('Datasets').click();
    page.once('dialog', (dialog) => dialog.accept());
    await page.button('Drop my-people').click();
    await page.link('my-people').waitFor({ state: 'detached' });
    assert.deepEqual(names(), ['default']);
  });

  test('a token with some rights is told what it may do, and what it may not', async (t) => {
    const tokens = tokensWith({ ann: ['write:ann-*'], bob: ['read:ann-*'] });
    const { page } = await open(t, '', { tokens });
    t.after(() => database.dropDataset('ann-people'));
    const enter = async (name) => {
      await page.getByLabel('Token').fill(secretOf(name));
      await page.keyboard.press('Enter');
    };
    await page.sees('This needs a token');
    await enter('ann');
    await page.sees('As “ann”, you may change “ann-*”.');
    await drop(page, { 'people.ttl': '<urn:a> <urn:b> 1 .' });
    await page.sees('may not write to the dataset "people". Its rights: write:ann-*.');
    await drop(page, { 'ann-people.ttl': '<urn:a> <urn:b> 1 .' });
    await page.button('Drop ann-people').waitFor();

    await enter('typo');
    await page.sees('The token is wrong.');
    await enter('bob');
    await page.sees('As “bob”, you may read “ann-*”.');
    await page.link('Query').click();
    await page.run('INSERT DATA { <urn:a> <urn:b> 3 }');
    await page.sees('The token "bob" may not write to the dataset "ann-people"');
  });
});
