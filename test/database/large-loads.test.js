import { openDatabase } from '#dist/index.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Dice } from '../support/random-query-data.js';
import { XSD } from '../support/terms.js';

/** Stretches of short lines and of long ones, so that a chunk's terms outgrow those before or are few. */
function randomLines(dice) {
  return [0, 300, 0, 4000, 0, 100].flatMap((padding) =>
    Array.from({ length: 2_000_000 / (padding + 50) }, () => {
      const n = dice.between(0, 60_000);
      const object = dice.pick([`<a:${n}>`, `"${n}"^^<${XSD}integer>`, `"${n}"@en`]);
      const text = `"${n}${'x'.repeat(padding)}"`;
      return `<a:${dice.between(0, 60_000)}> <a:p${n % 700}> ${padding ? text : object} .`;
    }),
  );
}

async function loadAndExport(content, workers) {
  const database = await openDatabase({ workers });
  try {
    await database.dataset().load({ content, format: 'ntriples' });
    const output = await database.dataset().export();
    return (await output.text()).split('\n');
  } finally {
    await database.close();
  }
}

test('a load of many chunks keeps every quad, in the same order on any number of workers', async () => {
  const lines = randomLines(new Dice(1));
  const content = lines.join('\n');
  const exported = await loadAndExport(content, 1);
  assert.deepEqual(await loadAndExport(content, 3), exported);
  assert.deepEqual(exported.filter(Boolean).sort(), [...new Set(lines)].sort());
});
