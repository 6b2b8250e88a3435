import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { RDF_FORMATS } from '#dist/formats/formats.js';
import { DEFAULT_READ_LIMITS } from '#dist/formats/read/limits.js';
import { readRdf } from '../../support/read-rdf.js';
import { RDF } from '../../support/terms.js';
import { writeQuads } from '../../support/write-rdf.js';

const refusal = (setting) => ({
  code: 'too-large',
  message: new RegExp(`setting ${setting} lifts`),
});
const xml = (properties, doctype = '') =>
  `${doctype}<e:C xmlns:rdf="${RDF}" xmlns:e="e:">${properties}</e:C>`;

test('a term of megabytes is read, unless the limit is lower', async () => {
  const quads = [['<e:s>', '<e:p>', `"${`${'é text '.repeat(99)}\\n`.repeat(3000)}"`]];
  for (const format of Object.keys(RDF_FORMATS)) {
    const source = { format, content: writeQuads(format, quads) };
    assert.deepEqual((await readRdf(source)).quads, quads);
    for (const chunkSize of [1 << 16, 1 << 23]) {
      await assert.rejects(
        readRdf(source, { chunkSize, limits: { maxTermLength: 2e6 } }),
        refusal('maxTermLength'),
      );
    }
  }
});

test('a term that never ends is refused', async () => {
  const starts = {
    ntriples: '<e:s> <e:p> "',
    turtle: '<e:s> <e:p> """',
    rdfxml: '<e:C xmlns:e="e:"><e:p>',
  };
  for (const [format, start] of Object.entries(starts)) {
    const content = (async function* () {
      for (yield start; ;) yield 'x'.repeat(10_000);
    })();
    await assert.rejects(
      readRdf({ format, content }, { limits: { maxTermLength: 1e5 } }),
      refusal('maxTermLength'),
    );
  }
});

const NESTED = {
  turtle: (depth) => `<e:s> <e:p> ${'[ <e:p> '.repeat(depth)} 1 ${']'.repeat(depth)} .`,
  trig: (depth) => `<e:s> <e:p> ${'('.repeat(depth)} 1 ${')'.repeat(depth)} .`,
  rdfxml: (depth) =>
    xml('<e:p rdf:parseType="Resource">'.repeat(depth - 1) + '</e:p>'.repeat(depth - 1)),
  jsonld: (depth) => `${'{"e:p":'.repeat(depth)}1${'}'.repeat(depth)}`,
};

for (const [format, nested] of Object.entries(NESTED)) {
  test(`${format} nests up to the limit`, async () => {
    const read = (depth, limits) => readRdf({ format, content: nested(depth) }, { limits });
    assert.ok((await read(50, { maxNesting: 50 })).quads.length >= 50);
    await assert.rejects(read(51, { maxNesting: 50 }), refusal('maxNesting'));
    await assert.rejects(read(100 * DEFAULT_READ_LIMITS.maxNesting), refusal('maxNesting'));
  });
}

test('gzip may expand only so far', async () => {
  const content = gzipSync(`#${' '.repeat(1000)}\n`.repeat(30_000));
  const source = { format: 'ntriples', content };
  await assert.rejects(readRdf(source, { limits: { maxExpansion: 100 } }), refusal('maxExpansion'));
  await assert.rejects(readRdf({ ...source, content: gzipSync(content) }), refusal('maxExpansion'));
  assert.deepEqual((await readRdf(source, { limits: { maxExpansion: 2000 } })).quads, []);
});

test('entities may expand only so far', async () => {
  const levels = Array.from(
    { length: 12 },
    (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`,
  );
  const doctype = `<!DOCTYPE e:C [<!ENTITY e0 "ha">${levels.join('')}]>`;
  const read = (properties) => readRdf({ content: xml(properties, doctype) });
  assert.equal((await read('<e:p>&e3;</e:p>')).quads[1][2], `"${'ha'.repeat(1000)}"`);
  await assert.rejects(read('<e:p>&e12;</e:p>'), refusal('maxExpansion'));
  await assert.rejects(read('<e:p>&e5;</e:p>'.repeat(1000)), refusal('maxExpansion'));
});

test('prefixes may expand only so far', async () => {
  const content = `@prefix : <e:${'long'.repeat(25_000)}> . ${':s :p :o .'.repeat(1000)}`;
  await assert.rejects(readRdf({ content }), refusal('maxExpansion'));
});
