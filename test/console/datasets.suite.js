import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { skip } from '../support/browser.js';
import { database, drop, open } from '../support/console.js';
import { values } from '../support/http-server.js';
import { secretOf, tokensWith } from '../support/tokens.js';

describe('datasets', { skip }, () => {
  test('with the token, a dropped file becomes a dataset, and a bad one does not', async (t) => {
    const { page } = await open(t, '#datasets', { token: 'sesame', protectReads: true });
    await page.sees('This needs the token');
    await page.getByLabel('Token').fill('sesame');
    await page.keyboard.press('Enter');

    await drop(page, { 'bad.ttl': '<urn:a> <urn:b> .' });
    await page.sees(/bad\.ttl at line 1/);
    await page.button('Load without building').click();
    await page
      .locator('.launch')
      .getByText(/bad\.ttl at line 1/)
      .waitFor();
    await page.button('Remove bad.ttl').click();
    await drop(page, { 'My People.ttl': '<urn:a> <urn:b> 1, 2 .' });
    await page.sees('No cube can be suggested');
    await page.button('Load without building').click();
    await page.sees('Added 2 quads to “my-people”.');
    const names = () => database.datasets().map(({ name }) => name);
    assert.deepEqual(names(), ['default', 'my-people']);
    await page.passesAxe();
    await page.button('Query it').click();
    await page.waitForURL(/#query/);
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
    await page.sees('No cube can be suggested');
    const name = page.getByLabel('Name of the dataset');
    assert.equal(await name.inputValue(), 'ann-people');
    await name.fill('people');
    await page.sees('You may only write to ann-*.');
    await name.fill('ann-people');
    await page.button('Load without building').click();
    await page.button('Query it').click();
    await page.waitForURL(/#query/);
    await page.link('Datasets').click();
    await page.button('Drop ann-people').waitFor();

    await enter('typo');
    await page.sees('The token is wrong.');
    await enter('bob');
    await page.sees('As “bob”, you may read “ann-*”.');
    await page.button('Drop ann-people').waitFor({ state: 'detached' });
    assert.equal(await page.getByText(/Drop files here|Build a cube/).count(), 0);
  });

  test('deleting asks with the real size, and again if that changes meanwhile', async (t) => {
    const dataset = await database.createDataset('grown');
    const { page } = await open(t, '#datasets');
    await page.button('Drop grown').waitFor();
    const insert = (count) =>
      dataset.update(`INSERT { <urn:a> <urn:b> ?n } WHERE { ${values('n', count)} }`);
    await insert(10);
    const asked = [];
    page.on('dialog', async (dialog) => {
      if (asked.push(dialog.message()) === 1) await insert(12);
      await dialog.accept();
    });
    await page.button('Drop grown').click();
    await page.link('grown').waitFor({ state: 'detached' });
    assert.deepEqual(asked, [
      'Delete the 10 quads of “grown”? This cannot be undone.',
      'It has changed meanwhile. Delete the 12 quads of “grown”? This cannot be undone.',
    ]);
  });
});
