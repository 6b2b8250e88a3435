import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { awkwardQuads } from '../../support/awkward-terms.js';
import { EX, testDatabase } from '../../support/library.js';
import { assertAwkwardAnswers, assertSameDataset } from '../../support/spark-layouts.js';
import { sparkDatabase, sparkFolder } from '../../support/spark.js';

const notices = [];
const spark = await sparkDatabase({ onNotice: (notice) => notices.push(notice) });
const embedded = await testDatabase();
const folder = sparkFolder();

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const [s, p] = [`<${EX}s>`, `<${EX}p>`];
const { raw } = String;

const UNUSUAL = [
  raw`${s} ${p} "\u00e9\U0001F600\U0000FEFF\'\u0022\u005C\u005Cn\u000A\u0001\u007F\u0020\\u0041\\" .`,
  `${s}\t${p}\t"tab\there\x01"@EN-us\t.\t# a "comment" <here>`,
  `${s}${p}"close"^^<http://www.w3.org/2001/XMLSchema#string>.`,
  raw`<${EX}\u00E9> ${p} "1"^^<${EX}\U00000074ype> .`,
  `${s} ${p} "ends in <brackets>" .`,
  raw`${s} ${p} "\u0040en" .`,
  `_:a.b ${p} _:0-é.`,
  '# nothing',
  '   ',
  raw`${s} ${p} "${raw`a\n\u00e9`.repeat(3000)}" .`,
];

const BAD = [
  `${s} ${p} "open .`,
  `${s} ${p} <relative> .`,
  `"literal" ${p} ${s} .`,
  `${s} ${p} ${s}`,
  `${s} ${p} ${s} ${s} .`,
  raw`${s} ${p} "\uD83D\uDE00" .`,
  raw`${s} ${p} "\U00110000 \q" .`,
  `${s} ${p} "a"@ .`,
];

test('executors read lines as the embedded engine does', async () => {
  mkdirSync(join(folder, 'a [b] %20 é'));
  const files = [
    file('a [b] %20 é/awkward{1}.nq', awkwardQuads()),
    file('unusual.nt', `\uFEFF${UNUSUAL.join('\r\n')}`),
    file('packed.nt.gz', gzipSync(`_:a.b ${p} "packed" .\r${s} ${p} "close" .`)),
  ];
  const [actual, expected] = [spark.dataset(), embedded.dataset()];
  assert.equal((await actual.load(files)).added, (await expected.load(files)).added);
  assert.deepEqual(notices, []);
  await assertAwkwardAnswers(actual, expected);
});

test('a bad line is reported with its file and text, and nothing is loaded', async () => {
  const dataset = spark.dataset();
  const { version } = dataset;
  const files = [file('good.nt', `${s} ${p} "new" .`), file('bad.nt', `${s} ${p} <${EX}a b> .`)];
  await assert.rejects(dataset.load(files), (error) => {
    assert.equal(error.code, 'syntax');
    assert.match(error.message, /bad\.nt: .*holds a space.*in the line ".*\/a b> \."$/);
    return true;
  });
  assert.equal(dataset.version, version);
});

test('a lenient load skips and repairs what the embedded engine does', async () => {
  const repairable = [`${s} ${p} <${EX}a b|c> .`, raw`${s} ${p} "x"^^<${EX}\u0020> .`];
  const latin1 = Buffer.from(`\n${s} ${p} "caf\xe9" .\n`, 'latin1');
  const path = file(
    'mixed.nt',
    Buffer.concat([Buffer.from([...BAD, ...repairable].join('\n')), latin1]),
  );
  const [actual, expected] = [spark.dataset(), embedded.dataset()];
  const [report, oracle] = await Promise.all(
    [actual, expected].map((each) => each.load(path, { lenient: true })),
  );
  for (const count of ['added', 'skipped', 'repaired'])
    assert.equal(report[count], oracle[count], count);
  assert.equal(report.skipped, BAD.length + 1);
  assert.ok(report.problems.some(({ message }) => message.includes('not UTF-8')));
  await assertSameDataset(actual, expected);
});

test('compressed files, slips and odd ports give what the embedded engine gives', async () => {
  const packed = (name) => readFileSync(join(import.meta.dirname, '../../fixtures/packed', name));
  const objects = [
    '"Alder"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>',
    ...['e.com:abc', 'e.com:80/a:b', 'u:p@[::1]/'].map((rest) => `<http://${rest}>`),
  ];
  const files = [
    file('slips.nt', objects.map((object) => `${s} ${p} ${object} .\n`).join('')),
    file('misnamed.nt', packed('two.nt.xz')),
    file('two.zip', packed('two.zip')),
  ];
  const datasets = await Promise.all([spark, embedded].map((each) => each.createDataset('packed')));
  for (const dataset of datasets) {
    const { added, repaired, warnings } = await dataset.load(files, { lenient: true });
    const told = warnings.map(({ code, count }) => `${code} ${count}`).sort();
    assert.deepEqual(
      [added, repaired, told],
      [6, 1, ['invalid-port 1', 'repaired-missing-language 1']],
    );
  }
  await assertSameDataset(...datasets);
});
