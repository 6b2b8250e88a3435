import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RDF_FORMATS } from '#dist/formats/formats.js';
import { ByteWriter } from '#dist/formats/write/byte-writer.js';
import { PAGE_QUADS } from '#dist/formats/write/descriptions.js';
import { createPatchWriter } from '#dist/formats/write/quads.js';
import { RDF, rdf, xsd } from '#dist/rdf/vocabulary.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import fc from 'fast-check';
import oxigraph from 'oxigraph';
import { isomorphic } from 'rdf-isomorphic';
import { arbitraryTerms, PREFIXES } from '../../support/arbitrary-terms.js';
import { rdfjsQuads, readRdf, sortedLines } from '../../support/read-rdf.js';
import { fromRdfjs, iri, literal } from '../../support/terms.js';
import { quadColumns, writeQuads } from '../../support/write-rdf.js';

const [s, p, o, g] = [...'spog'].map((name) => iri(`http://example.org/${name}`));

function readWithOxigraph(text, format) {
  return oxigraph
    .parse(text, { format: RDF_FORMATS[format].mediaType })
    .map(({ subject, predicate, object, graph }) =>
      [subject, predicate, object, graph]
        .filter(({ termType }) => termType !== 'DefaultGraph')
        .map(fromRdfjs),
    );
}

function assertSame(actual, expected) {
  if (!isomorphic(rdfjsQuads(actual), rdfjsQuads(expected)))
    assert.deepEqual(sortedLines(actual), sortedLines(expected));
}

for (const [format, { title, quads: hasGraphs }] of Object.entries(RDF_FORMATS)) {
  test(`${title} is read back exactly, by Oxigraph and by us`, async () => {
    const { resource, predicate, object } = arbitraryTerms({ forXml: format === 'rdfxml' });
    const triple = [resource, predicate, object];
    const quad = hasGraphs
      ? fc.oneof(fc.tuple(...triple), fc.tuple(...triple, resource))
      : fc.tuple(...triple);
    const roundTrip = fc.asyncProperty(fc.array(quad, { maxLength: 12 }), async (quads) => {
      const content = writeQuads(format, quads, { prefixes: PREFIXES });
      assertSame(readWithOxigraph(content, format), quads);
      assertSame((await readRdf({ content, format })).quads, quads);
    });
    await fc.assert(roundTrip, { seed: 1, numRuns: 80 });
  });

  test(`${title} keeps what only some parsers accept`, async () => {
    const odd = iri('http://example.org/a[1]#b#c');
    const quads = [
      [odd, odd, literal('x', undefined, 'zh-classical')],
      ['_:a..b', p, literal('x', 'urn:a[1]')],
      [s, iri(rdf.type), odd],
    ];
    assertSame((await readRdf({ content: writeQuads(format, quads), format })).quads, quads);
  });

  if (hasGraphs) continue;
  test(`${title} refuses a named graph`, () => {
    assert.throws(
      () =>
        writeQuads(format, [
          [s, p, o],
          [s, p, o, g],
        ]),
      { code: 'invalid', message: /named graphs such as <http:\/\/example.org\/g>.*N-Quads/ },
    );
  });
}

for (const format of ['trig', 'rdfxml', 'jsonld']) {
  test(`${format} goes on from page to page`, () => {
    const graph = format === 'rdfxml' ? [] : [g];
    const quads = [
      ...Array(PAGE_QUADS).fill([s, p, o, ...graph]),
      [s, iri('urn:a:late'), o, ...graph],
    ];
    const content = writeQuads(format, quads, { prefixes: PREFIXES, batchSize: 20_000 });
    const store = new oxigraph.Store();
    store.load(content, { format: RDF_FORMATS[format].mediaType });
    const lines = store.dump({ format: 'application/n-quads' }).split(' .\n').slice(0, -1);
    assert.deepEqual(lines.sort(), sortedLines(quads));
  });
}

test('TriG is grouped and abbreviated, and declares only the prefixes it uses', () => {
  const quads = [
    [s, p, literal('01', xsd.integer)],
    [o, p, iri('ckr:global-inf'), g],
    [o, p, literal('1', xsd.decimal)],
    [s, p, literal('a "b"', undefined, 'en')],
    [s, iri(rdf.type), iri(`${PREFIXES.ckr}Context`)],
  ];
  assert.equal(
    writeQuads('trig', quads, { prefixes: PREFIXES }),
    `@prefix : <http://example.org/> .
@prefix ckr: <http://dkm.fbk.eu/ckr/meta#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

:s a ckr:Context ;
  :p 01, "a \\"b\\""@en .

:o :p "1"^^xsd:decimal .

:g {
  :o :p <ckr:global-inf> .
}
`,
  );
});

test('RDF/XML says what it cannot carry', () => {
  const refuses = (quad, message) =>
    assert.throws(() => writeQuads('rdfxml', [quad]), { code: 'invalid', message });
  refuses([s, iri('http://example.org/12'), o], /predicate <http:\/\/example.org\/12>.*Turtle/);
  refuses([s, iri(`${RDF}li`), o], /reserved/);
  refuses([s, p, literal('answerCount\x07')], /U\+0007.*Turtle/);
});

test('a patch is one transaction', () => {
  const [dictionary, out] = [new Dictionary(), new ByteWriter()];
  const patch = createPatchWriter(dictionary, out);
  patch.write('D', quadColumns(dictionary, [[s, p, '"old"', g]]));
  patch.write('A', quadColumns(dictionary, [[s, p, '"new"']]));
  patch.end();
  assert.equal(
    Buffer.from(out.take()).toString(),
    `TX .\nD ${s} ${p} "old" ${g} .\nA ${s} ${p} "new" .\nTC .\n`,
  );
});
