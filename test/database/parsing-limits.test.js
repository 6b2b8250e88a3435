// A text that is small enough to be sent can still make a tree, or a string, that no limit allows.
import { openDatabase } from '#dist/index.js';
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { test } from 'node:test';
import { promisify } from 'node:util';

test('parsing stays within the memory limit', async (t) => {
  const database = await openDatabase({ workers: 1, memoryLimit: 16 << 20 });
  t.after(() => database.close());
  const dataset = database.dataset();
  const refusal = { code: 'limit', message: /memory-limit/ };
  // Each ends in a syntax error, which only a parser that holds all of it would reach.
  await assert.rejects(dataset.query(`ASK { VALUES ?x { ${'1 '.repeat(500_000)} } } }`), refusal);
  await assert.rejects(dataset.query(`ASK { "${'\\u0041'.repeat(1_000_000)}" }`), refusal);
  const objects = '1,'.repeat(300_000);
  await assert.rejects(dataset.update(`INSERT DATA { <urn:s> <urn:p> ${objects} }`), refusal);
  assert.equal((await dataset.update('INSERT DATA { <urn:s> <urn:p> 1, 2 }')).added, 2);
});

test("work is refused before it fills a worker's heap, which holds the cursors of others", async () => {
  const program = `
    import(${JSON.stringify(import.meta.resolve('#dist/index.js'))}).then(async ({ openDatabase }) => {
      const database = await openDatabase({ workers: 1 });
      const dataset = database.dataset();
      const numbers = Array.from({ length: 300 }, (_, i) => i).join(' ');
      const output = await dataset.serializeQuery(\`SELECT * { VALUES ?a { \${numbers} } VALUES ?b { \${numbers} } }\`);
      const doublings = Array.from({ length: 27 }, (_, i) => \`BIND(CONCAT(?s\${i}, ?s\${i}) AS ?s\${i + 1})\`);
      for (const query of [
        \`ASK { VALUES ?x { \${'1 '.repeat(2_000_000)} } }\`,
        \`SELECT (STRLEN(?s27) AS ?n) { BIND("ā" AS ?s0) \${doublings.join(' ')} }\`,
        \`SELECT (REPLACE("\${'a'.repeat(20_000)}", "a", "\${'b'.repeat(20_000)}") AS ?x) {}\`,
      ])
        await dataset.query(query).catch(({ code }) => console.log(code));
      console.log(JSON.parse(await output.text()).results.bindings.length);
      await database.close();
    });`;
  const flags = ['--max-old-space-size=96', '--eval', program];
  const { stdout } = await promisify(execFile)(process.execPath, flags);
  assert.equal(stdout, 'limit\nlimit\nlimit\n90000\n');
});
