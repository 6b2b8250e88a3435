import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { shortened } from '#dist/cli/output/table.js';
import { openDatabase } from '#dist/index.js';
import { fromRdfjs, toRdfjs } from '#dist/rdf/rdfjs.js';
import { DEEPEST_TRIPLE_TERM, literal, tripleTerm } from '#dist/rdf/term.js';
import fc from 'fast-check';
import { DataFactory } from 'n3';
import oxigraph from 'oxigraph';
import { folderWith } from '../support/command-line.js';
import { serve } from '../support/http-server.js';
import { answerOf, collect, datasetWith, EX, rowOfQuad, testDatabase } from '../support/library.js';
import { mockServer } from '../support/loopback.js';
import { readChunk, readRdf, sortedLines } from '../support/read-rdf.js';
import { writeQuads, writeResults } from '../support/write-rdf.js';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const [S, P, O, G] = [...'spog'].map((name) => `<${EX}${name}>`);
const REIFIES = `<${RDF}reifies>`;
const INTEGER = 'http://www.w3.org/2001/XMLSchema#integer';
const MEDIA_TYPES = {
  ntriples: 'application/n-triples',
  nquads: 'application/n-quads',
  turtle: 'text/turtle',
  trig: 'application/trig',
  rdfxml: 'application/rdf+xml',
};

const DIRECTED = ['"مرحبا"@ar--rtl', '"a\\"--rtl"@en-gb--ltr', '""@en--ltr'];
/** Each could be taken for the end of a triple term, or for a direction. */
const DECOYS = ['" )>> "', '"<<( a, \\"b\\" & c\\n"', '"a--"@en', '"x--ltr"', `<${EX}a)>`, '_:b'];
const ATOMS = [...DIRECTED, ...DECOYS, literal('1', INTEGER)];
const OBJECTS = [
  ...ATOMS,
  ...ATOMS.map((atom) => tripleTerm(S, P, atom)),
  tripleTerm('_:a', `<urn:other:p>`, tripleTerm('_:b', `<urn:third:p>`, DIRECTED[0])),
];
const TRIPLES = OBJECTS.map((object) => ['_:a', P, object]);
const QUADS = [...TRIPLES, ...TRIPLES.map((triple) => [...triple, G])];

const nquads = (quads) => quads.map((quad) => `${quad.join(' ')} .\n`).join('');
const unscoped = (text) => text.replace(/_:(d\d+_|\w+r\d+_)+/g, '_:');
const nested = (depth) => `${`<<( ${S} ${P} `.repeat(depth)}${O}${' )>>'.repeat(depth)}`;
const exported = async (dataset, options) => (await dataset.export(options)).text();
const contents = async (dataset) =>
  unscoped(await exported(dataset))
    .split('\n')
    .sort();
const EXPECTED = nquads(QUADS).split('\n').sort();

const database = await testDatabase({ allowRemote: ['127.0.0.1'] });

async function loaded(content, format = 'nquads', options = {}) {
  const dataset = await datasetWith(database);
  await dataset.load({ content, format }, options);
  return dataset;
}

const sample = await loaded(nquads(QUADS));
const oracle = new oxigraph.Store(oxigraph.parse(nquads(QUADS), { format: MEDIA_TYPES.nquads }));
const readByOxigraph = (text, format) =>
  sortedLines(oxigraph.parse(text, { format }).map((quad) => Object.values(rowOfQuad(quad))));

for (const [format, mediaType] of Object.entries(MEDIA_TYPES)) {
  test(`Oxigraph reads our ${format}, and we read its and our own`, async () => {
    const hasGraphs = format === 'nquads' || format === 'trig';
    const quads = hasGraphs ? QUADS : TRIPLES;
    const ours = writeQuads(format, quads, { prefixes: { its: EX } });
    assert.deepEqual(readByOxigraph(ours, mediaType), sortedLines(quads));
    const graph = hasGraphs ? {} : { from_graph_name: oxigraph.defaultGraph() };
    for (const content of [ours, oracle.dump({ format: mediaType, ...graph })]) {
      assert.deepEqual(sortedLines((await readRdf({ content, format })).quads), sortedLines(quads));
      assert.deepEqual(sortedLines((await readRdf({ content })).quads), sortedLines(quads));
    }
  });
}

test('Turtle declares version 1.2 only if it needs it', () => {
  for (const object of OBJECTS) {
    const text = writeQuads('turtle', [[S, P, object]]);
    const needs = DIRECTED.includes(object) || object.startsWith('<<');
    assert.equal(text.startsWith('@version "1.2" .'), needs, object);
  }
});

test('the scanner and the general parser agree on mutated triple terms', () => {
  const insert = fc.constantFrom('', ' ', '<<(', ')>>', '<<', '"', '_:c', '--', '.', '\n', S);
  const edit = fc.tuple(fc.nat(), fc.nat(4), insert);
  const property = fc.property(fc.constantFrom(...OBJECTS), edit, (object, [place, cut, text]) => {
    const at = place % (object.length + 1);
    const rest = `${P} ${object.slice(0, at)}${text}${object.slice(at + cut)} .`;
    const read = (subject) => readChunk(`${subject} ${rest}`, { labelPrefix: 'x' }).quads;
    // The scanner declines a line with an escape in an IRI.
    assert.deepEqual(read(S), read(`<${EX}\\u0073>`));
  });
  fc.assert(property, { seed: 12, numRuns: 1500 });
});

test('reifiers and annotations, and so old RDF-star, load as rdf:reifies', async () => {
  const content = `PREFIX : <${EX}> << :s :p :o >> :since 1 . :s :p :o ~ :r {| :by :g |} .`;
  const { quads } = await readRdf({ name: 'old.ttls', content });
  const triple = tripleTerm(S, P, O);
  const expected = [
    ['_:anon1', REIFIES, triple],
    ['_:anon1', `<${EX}since>`, literal('1', INTEGER)],
    [S, P, O],
    [`<${EX}r>`, REIFIES, triple],
    [`<${EX}r>`, `<${EX}by>`, G],
  ];
  assert.deepEqual(sortedLines(quads), sortedLines(expected));

  const lines = `<< ${S} ${P} ${O} >> ${P} ${O} .\n`;
  assert.equal((await readRdf({ content: lines })).quads.length, 2);
  await assert.rejects(readRdf({ name: 'old.nt', content: lines }), /RDF-star .* as Turtle/);
});

test('VERSION may start a document', async () => {
  for (const format of ['ntriples', 'nquads', 'turtle', 'trig', undefined]) {
    const { quads } = await readRdf({ format, content: `VERSION "1.2"\n${nquads([[S, P, O]])}` });
    assert.deepEqual(quads, [[S, P, O]], format);
  }
  await assert.rejects(readRdf({ format: 'turtle', content: 'VERSION "7"' }), /version: "7"/);
});

test('a blank node in a triple term belongs to its document', async () => {
  const dataset = await datasetWith(database);
  for (const format of Object.keys(MEDIA_TYPES))
    await dataset.load({
      format,
      content: writeQuads(format, [['_:a', P, tripleTerm('_:a', P, O)]]),
    });
  const quads = await collect(dataset.match());
  assert.equal(new Set(quads.map(({ subject }) => subject.value)).size, 5);
  for (const { subject, object } of quads) assert.ok(object.subject.equals(subject));
});

test('triple terms nest to the stated depth, and no deeper', async () => {
  const [deepest, deeper] = [0, 1].map((more) => [[S, P, nested(DEEPEST_TRIPLE_TERM + more)]]);
  const refusal = /nested at most 64 levels/;
  for (const format of Object.keys(MEDIA_TYPES)) {
    const read = (quads) => readRdf({ format, content: writeQuads(format, quads) });
    assert.deepEqual((await read(deepest)).quads, deepest);
    await assert.rejects(read(deeper), refusal);
  }
  await assert.rejects(loaded(nquads([[S, P, nested(20_000)]])), /nested more than 500 levels/);
  const quad = DataFactory.quad(
    ...[S, P].map(toRdfjs),
    DataFactory.quad(...deepest[0].map(toRdfjs)),
  );
  await assert.rejects(sample.load(quad), refusal);
});

test('RDF/JS quads go in and come out, and a triple term can be matched', async () => {
  const dataset = await datasetWith(database);
  await dataset.load(sample.match());
  assert.deepEqual(await contents(dataset), EXPECTED);
  for (const { object } of await collect(dataset.match(null, null, null, toRdfjs(G))))
    assert.equal(await dataset.countQuads(null, null, object), 2, fromRdfjs(object));
  const rows = await answerOf(dataset, 'SELECT ?o { ?s :p ?o }');
  assert.deepEqual(rows.map(({ o }) => unscoped(o)).sort(), OBJECTS.toSorted());
});

test('JSON results are those of Oxigraph, and CSV follows its specification', () => {
  const texts = (json) =>
    JSON.parse(json).results.bindings.toSorted((a, b) => (key(a) < key(b) ? -1 : 1));
  const key = (row) =>
    JSON.stringify(row, 'o type value subject predicate object xml:lang its:dir'.split(' '));
  const theirs = oracle.query('SELECT ?o { ?s ?p ?o }', { results_format: 'json' });
  assert.deepEqual(
    texts(
      writeResults(
        'json',
        ['o'],
        OBJECTS.map((term) => [term]),
      ),
    ),
    texts(theirs),
  );

  const rows = [nested(1), tripleTerm('_:a', P, '"a \\"b\\""@en--ltr'), DIRECTED[0]].map((term) => [
    term,
  ]);
  const fields = [
    'o',
    `<<( ${EX}s ${EX}p ${EX}o )>>`,
    `"<<( _:a ${EX}p ""a """"b"""""" )>>"`,
    'مرحبا',
    '',
  ];
  assert.equal(writeResults('csv', ['o'], rows), fields.join('\r\n'));
  assert.equal(writeResults('tsv', ['o'], rows), `?o\n${rows.join('\n')}\n`);
});

test('SERVICE reads triple terms and directions, in JSON and in XML', async (t) => {
  const remote = async (body) => {
    const { url } = await mockServer(t, (_, response) => response.end(body));
    return answerOf(sample, `SELECT ?o { SERVICE <${url}> { ?s ?p ?o } }`);
  };
  for (const format of ['json', 'xml']) {
    const write = (terms) =>
      writeResults(
        format,
        ['o'],
        terms.map((term) => [term]),
      );
    const theirs = oracle.query('SELECT ?o { ?s ?p ?o }', { results_format: format });
    for (const body of [write(OBJECTS), theirs]) {
      const terms = (await remote(body)).map(({ o }) => o);
      assert.deepEqual(terms.map(unscoped).sort(), OBJECTS.toSorted());
      const blank = terms.find((term) => term.startsWith('_:'));
      assert.ok(terms.includes(tripleTerm(S, P, blank)));
    }
    await assert.rejects(remote(write([nested(65)])), /nested at most 64/);
    await assert.rejects(remote(write([tripleTerm('"s"', P, O)])), /subject of a triple term/);
  }
});

test('JSON-LD and property graphs keep directions', async () => {
  const triples = DIRECTED.map((text) => [S, P, text]);
  const dataset = await loaded(nquads(triples));
  for (const format of ['jsonld', 'graphml']) {
    const again = await loaded(await exported(dataset, { format }), format);
    assert.deepEqual(await contents(again), await contents(dataset));
  }
  const ours = await exported(dataset, { format: 'jsonld' });
  assert.deepEqual(readByOxigraph(ours, 'application/ld+json'), sortedLines(triples));
});

test('a format without triple terms refuses before its first byte', async () => {
  const many = Array.from({ length: 330 }, (_, i) => [S, `<${EX}a>`, `<${EX}${i}>`]);
  const dataset = await loaded(nquads([...many, [S, P, nested(1)], [S, P, O, G]]));
  const refusal = { code: 'invalid', message: /cannot carry triple terms such as <<\( .*TriG/ };
  for (const format of ['jsonld', 'graphml', 'neo4j-nodes', 'neo4j-edges']) {
    await assert.rejects(dataset.export({ format }), refusal);
    await exported(dataset, { format, graph: `${EX}g` });
  }
  // More than a page of triples comes first.
  const construct = (rest) =>
    dataset.serializeQuery(`CONSTRUCT { ?a ${P} ?b } { { ?s <${EX}a> ?a, ?b } ${rest} }`, {
      rdfFormat: 'jsonld',
    });
  await assert.rejects(construct(`UNION { ?a ${P} ?b }`), refusal);
  const nodes = JSON.parse(await (await construct('')).text());
  assert.equal(nodes.flatMap((node) => node[`${EX}p`]).length, 330 ** 2);
});

const rdfXml = (body, root = 'rdf:version="1.2"') =>
  `<rdf:RDF xmlns:rdf="${RDF}" xmlns="${EX}" xmlns:ex="${EX}" xmlns:i="http://www.w3.org/2005/11/its" xml:base="${EX}" ${root}>
    <rdf:Description rdf:about="s">${body}</rdf:Description></rdf:RDF>`;

test('in RDF/XML a reifier or an rdf:ID is of its own triple, wherever it stands in the tag', async () => {
  const about = async (body, predicate) =>
    (await readRdf({ content: rdfXml(body) })).quads.filter(([, p]) => p === predicate);
  const bodies = [
    (name) => `<p rdf:resource="o" ex:g="x" ${name}/>`,
    (name) => `<p ${name}><Class rdf:about="o" ex:g="x"/></p>`,
  ];
  for (const body of bodies) {
    assert.deepEqual(await about(body('rdf:annotation="g"'), REIFIES), [[G, REIFIES, nested(1)]]);
    const predicate = `<${RDF}predicate>`;
    assert.deepEqual(await about(body('rdf:ID="r"'), predicate), [[`<${EX}#r>`, predicate, P]]);
  }
  const [[, , text]] = await about('<p ex:g="x" i:dir="rtl" xml:lang="ar"/>', G);
  assert.equal(text, '"x"@ar--rtl');
});

test('RDF/XML without rdf:version warns of what it leaves out', async () => {
  const body = `<p xml:lang="ar" i:dir="rtl">x</p>
    <p rdf:parseType="Triple"><rdf:Description><p>y</p></rdf:Description></p>`;
  const { added, warnings } = await (
    await datasetWith(database)
  ).load({ content: rdfXml(body, '') });
  assert.equal(added, 1);
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['direction-dropped', 'triple-terms-ignored'],
  );
});

test('triple terms survive a restart and a backup, from a checkpoint and from the log', async (t) => {
  const [data, copy] = ['data', 'copy'].map((name) => join(folderWith(t), name));
  const first = await openDatabase({ data, workers: 1 });
  const stored = await first.createDataset('stored');
  await stored.load({ content: nquads(QUADS) }, { replace: true });
  await first.dataset().load({ content: nquads([[S, P, O]]) });
  await first.dataset().update(`DELETE DATA { ${S} ${P} ${O} }`);
  await first.dataset().load({ content: nquads(QUADS) });
  await first.backup(copy);
  await first.close();
  for (const folder of [data, copy]) {
    const again = await openDatabase({ data: folder, workers: 1 });
    const all = await Promise.all(again.datasets().map(contents)).finally(() => again.close());
    assert.deepEqual(all, [EXPECTED, EXPECTED]);
  }
});

test('RDF Patch has triple terms', async () => {
  const dataset = await loaded(nquads([[S, P, nested(2)]]));
  const result = await dataset.transform({ steps: [{ operator: 'reify', predicate: `${EX}p` }] });
  assert.ok((await (await result.delta()).text()).includes(`<${RDF}object> ${nested(2)} .\n`));
  result.close();
});

test('to SHACL a triple term is of no node kind, and directions tell values apart', async () => {
  const dataset = await datasetWith(
    database,
    ':s :p <<( :s :p :o )>>, :o ; :name "a"@en, "a"@en--ltr, "a"@en--rtl .',
  );
  const content = `PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX : <${EX}> :shape sh:targetNode :s ;
    sh:property [ sh:path :p ; sh:nodeKind sh:IRIOrLiteral ], [ sh:path :name ; sh:minCount 3 ; sh:languageIn ("en") ; sh:datatype <${RDF}dirLangString> ; sh:in ("a"@en "a"@en--ltr) ] .`;
  const { results } = await dataset.validate({ content, format: 'turtle' });
  assert.deepEqual(results.map(({ value }) => value && fromRdfjs(value)).sort(), [
    '"a"@en',
    '"a"@en--rtl',
    nested(1),
  ]);
});

test('HTTP takes the media type parameter version=1.2', async (t) => {
  const server = await serve(t, database);
  const path = `/data?graph=${EX}g`;
  const content = nquads([[S, P, nested(1)]]);
  const put = await server.send(
    'PUT',
    path,
    { 'content-type': 'text/turtle; version=1.2' },
    content,
  );
  assert.equal(put.status, 201);
  const got = await server.get(path, {
    accept: 'text/turtle;q=0.5, application/n-triples;version="1.2"',
  });
  assert.equal(got.text, content);
  assert.equal((await server.get(path, { accept: 'application/ld+json' })).status, 422);
});

test("the terminal's table shortens the parts of a triple term", () => {
  const term = tripleTerm(S, P, tripleTerm('_:a', P, literal('1', INTEGER)));
  assert.equal(shortened(term, [['', EX]]), '<<( :s :p <<( _:a :p 1 )>> )>>');
});
