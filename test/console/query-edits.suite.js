import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { skip } from '../support/browser.js';
import { open, rowsIn } from '../support/console.js';
import { EX } from '../support/http-server.js';

const linesIn = (page) => page.locator('.cm-line').filter({ visible: true }).allTextContents();

describe('writing queries', { skip }, () => {
  test('Enter begins a line while suggestions show, and Tab or an arrow picks one', async (t) => {
    const { page } = await open(t);
    await page.button('About each Runway').waitFor();
    const suggest = async (start, word, option) => {
      await page.write(start);
      await page.keyboard.type(word);
      await page.getByRole('option', { name: option }).first().waitFor();
    };
    await suggest('SELECT ?hours ', '?h', '?hours');
    await page.passesAxe();
    await page.keyboard.press('Enter');
    assert.deepEqual(await linesIn(page), ['SELECT ?hours ?h', '']);
    await suggest('SELECT ?hours ', '?h', '?hours');
    await page.keyboard.press('Tab');
    assert.deepEqual(await linesIn(page), ['SELECT ?hours ?hours']);
    await suggest('', 'CONSTR', 'CONSTRUCT');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    assert.deepEqual(await linesIn(page), ['CONSTRUCT']);
    await page.keyboard.press('Tab');
    assert.match(await page.locator('button:focus').textContent(), /^Run/);
  });

  test('edits in a tab opened from a link survive Reload, and Back undoes them', async (t) => {
    const query = 'ASK { ex:runway1 a ex:Surface }';
    const { page } = await open(t, `#query?${new URLSearchParams({ query, scope: 'union' })}`);
    const edited = `PREFIX ex: <${EX}> ${query}`;
    await page.getByRole('textbox', { name: 'SPARQL' }).press('Home');
    await page.keyboard.type(`PREFIX ex: <${EX}> `);
    await page.getByLabel('Reasoning').selectOption('RDFS');
    await page.link('Datasets').click();
    await page.reload();
    await page.link('Query').click();
    await page.reload();
    await page.button('Run').click();
    await page.sees(/^true$/);
    assert.deepEqual(await linesIn(page), [edited]);

    for (let step = 0; step < 3; step++) await page.goBack();
    await page.button('Run').click();
    await page.sees(/^false$/);
    assert.equal(await page.getByLabel('Reasoning').inputValue(), '');
    await page.goBack();
    await page.sees('No results yet');
    assert.deepEqual(await linesIn(page), [query]);
  });

  test('a query too long for a URL survives Reload too', async (t) => {
    const { page } = await open(t);
    await page.write(`ASK { FILTER (STRLEN("${'é'.repeat(100_000)}") = 100000) }`);
    await page.button('Run').focus();
    await page.reload();
    assert.ok(page.url().endsWith('#query'));
    await page.button('Run').click();
    await page.sees(/^true$/);
  });

  test("a syntax error's mark is on the token, also after emoji and at the end", async (t) => {
    const { page } = await open(t);
    for (const [query, token] of [
      ['SELECT * { ?s ?p "😀😀😀", typo:o}', 'typo:o'],
      ['SELECT * {\n\t?s ?p ?o "two words"}', '"two words"'],
      ['SELECT * { ?s ?p ?object \n\n', '?object'],
      ['ASK { ?s ?p "\\u00e9" ?late }', '?late'],
    ]) {
      await page.run(query);
      await page.sees('Syntax error');
      const marked = page.locator('.cm-lintRange-error');
      await marked.first().waitFor();
      assert.equal((await marked.allTextContents()).join(''), token);
      await page.write('');
      await marked.first().waitFor({ state: 'detached' });
    }
  });

  test('Explain tells what ASK, DESCRIBE and CONSTRUCT answer', async (t) => {
    const { page } = await open(t, '#query?scope=union');
    for (const [query, summary] of [
      ['ASK { ?s ?p ?o }', '1 pattern with 3 variables gave the answer true'],
      ['ASK { ?s ?s ?s }', 'gave the answer false'],
      [`CONSTRUCT { ?c a 1, 2 } { ?c <${EX}reason> ?r }`, 'gave 8 triples'],
      [`DESCRIBE <${EX}closure3>`, 'DESCRIBE gave 3 triples'],
    ]) {
      await page.write(query);
      await page.button('Explain').click();
      await page.sees(summary);
    }
    const [step, , , triples] = (await rowsIn(page)).at(-1);
    assert.deepEqual([step.trim().split(' ')[0], triples], ['describe', '3']);
    await page.passesAxe();
  });

  test('a long literal can be read whole, by keyboard too', async (t) => {
    const { page } = await open(t);
    const long = `${'word '.repeat(1000)}\nthe end`;
    await page.run(`SELECT * { BIND (${JSON.stringify(long)} AS ?text) }`);
    await page.button('1').press('Enter');
    assert.equal(await page.getByRole('dialog').locator('dd').innerText(), long);
    await page.passesAxe();
    await page.keyboard.press('Escape');
    assert.equal(await page.locator('button:focus').textContent(), '1');
  });
});
