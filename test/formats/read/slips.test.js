import assert from 'node:assert/strict';
import { test } from 'node:test';
import { datasetWith, EX, linesOf, testDatabase } from '../../support/library.js';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const database = await testDatabase();

const xml = (body) =>
  `<rdf:RDF xmlns:rdf="${RDF}" xmlns="${EX}" xml:base="${EX}doc">${body}</rdf:RDF>`;
const json = (name) => JSON.stringify({ '@id': `${EX}a`, [`${EX}name`]: name });

async function load(format, content, options) {
  const dataset = await datasetWith(database);
  const { repaired, warnings } = await dataset.load({ format, content }, options);
  const lines = await linesOf(dataset, 'SELECT ?s ?p ?o { ?s ?p ?o }');
  return { lines, repaired, told: warnings.map(({ code, count }) => `${code} ${count}`) };
}

const ALDER = ':a :name "Alder"';
const SLIPS = [
  [
    'turtle',
    `PREFIX : <${EX}> PREFIX rdf: <${RDF}> :a :name "Alder"^^rdf:langString, "Erle"@de .`,
    'missing-language',
    [ALDER, ':a :name "Erle"@de'],
  ],
  ['ntriples', `<${EX}a> <${EX}name> "Alder"^^<${RDF}langString> .`, 'missing-language', [ALDER]],
  ['jsonld', json({ '@value': 'Alder', '@type': `${RDF}langString` }), 'missing-language', [ALDER]],
  [
    'rdfxml',
    xml(
      `<rdf:Description rdf:about="a"><name rdf:datatype="${RDF}langString">Alder</name></rdf:Description>`,
    ),
    'missing-language',
    [ALDER],
  ],
  [
    'rdfxml',
    xml(
      '<rdf:Description rdf:about="#a"><name xml:lang="see notes">Alder</name></rdf:Description>',
    ),
    'language-tag',
    [':doc#a :name "Alder"'],
  ],
  [
    'rdfxml',
    xml(`<rdf:Description rdf:ID="a"><name>Alder</name></rdf:Description>
      <rdf:Description rdf:ID="a"><height>20</height></rdf:Description>`),
    'repeated-id',
    [':doc#a :height "20"', ':doc#a :name "Alder"'],
  ],
  [
    'rdfxml',
    xml('<rdf:Description rdf:ID="7a"><name>Alder</name></rdf:Description>'),
    'xml-name',
    [':doc#7a :name "Alder"'],
  ],
];

for (const [format, content, slip, lines] of SLIPS) {
  test(`${format}: ${slip} is refused, or with lenient repaired and counted`, async () => {
    await assert.rejects(load(format, content), { code: 'syntax' });
    const expected = { lines, repaired: 1, told: [`repaired-${slip} 1`] };
    assert.deepEqual(await load(format, content, { lenient: true }), expected);
  });
}

test('JSON-LD leaves out a value with an ill-formed tag and says so, unless lenient keeps it', async () => {
  const content = json([{ '@value': 'Alder', '@language': 'en_US' }, 'Alnus']);
  const alnus = ':a :name "Alnus"';
  const strictly = { lines: [alnus], repaired: 0, told: ['json-values-ignored 1'] };
  assert.deepEqual(await load('jsonld', content), strictly);
  const leniently = { lines: [ALDER, alnus], repaired: 1, told: ['repaired-language-tag 1'] };
  assert.deepEqual(await load('jsonld', content, { lenient: true }), leniently);
});

test('JSON-LD tells of a direction without a language, and of keys that mean nothing', async () => {
  const directed = json({ '@value': 'Alder', '@direction': 'ltr' });
  const expected = { lines: [ALDER], repaired: 0, told: ['direction-dropped 1'] };
  assert.deepEqual(await load('jsonld', directed), expected);
  const keys = '{"@context": {"muted": null}, "@id": "e:s", "e:p": 1, "muted": 2, "typo": 3}';
  assert.deepEqual((await load('jsonld', keys)).told, ['json-keys-ignored 1']);
});

test('an IRI whose port is no number loads in every syntax, with a warning', async () => {
  const documents = (iri) => ({
    ntriples: `<e:s> <e:p> <${iri}> .`,
    turtle: `<e:s> <e:p> <${iri}> .`,
    rdfxml: xml(
      `<rdf:Description rdf:about="e:s"><p xmlns="e:" rdf:resource="${iri}"/></rdf:Description>`,
    ),
    jsonld: `{"@id": "e:s", "e:p": {"@id": "${iri}"}}`,
  });
  const invalid = ['http://e.com:abc', 'http://e.com:80a/b', 'ftp://u:p@[::1]:x?y'];
  const valid = [
    'http://e.com:80',
    'http://e.com:/a:b',
    'http://u:p@e.com',
    'http://[::1]/',
    'urn:a:b',
  ];
  for (const iri of [...invalid, ...valid]) {
    const told = invalid.includes(iri) ? ['invalid-port 1'] : [];
    for (const [format, content] of Object.entries(documents(iri))) {
      const expected = { lines: [`<e:s> <e:p> <${iri}>`], repaired: 0, told };
      assert.deepEqual(await load(format, content), expected, content);
    }
  }
  const prefixed = await load('turtle', 'PREFIX ex: <http://e.com:> ex:80 <e:p> ex:abc .');
  assert.deepEqual(prefixed.told, ['invalid-port 1']);
});
