import { DataFactory, Parser, Store, StreamParser } from 'n3';
import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import { answerOf, datasetWith, linesOf, testDatabase } from '../support/library.js';

const { blankNode, literal, namedNode, quad, variable } = DataFactory;
const database = await testDatabase({ workers: 1 });
const TRIG = '<urn:s> <urn:p> 01, "a\\n\\"😀"@en, [ <urn:q> 2 ] . <urn:g> { <urn:s> <urn:p> 3 }';
const quads = new Parser().parse(TRIG);
const [s, p] = [namedNode('urn:s'), namedNode('urn:p')];

const contentOf = (dataset) =>
  linesOf(
    dataset,
    `SELECT ?g ?o { { <urn:s> <urn:p>/<urn:q>? ?o } UNION { GRAPH ?g { ?s ?p ?o } }
      FILTER(isLiteral(?o)) } ORDER BY STR(?o)`,
  );

/** No more than the RDF/JS interface asks for. */
function bareStream(items) {
  const [waiting, ready] = [[...items], []];
  const stream = Object.assign(new EventEmitter(), { read: () => ready.shift() ?? null });
  (function next() {
    if (waiting.length === 0) return stream.emit('end');
    ready.push(waiting.shift());
    stream.emit('readable');
    setImmediate(next);
  })();
  return stream;
}

test('quads load as the document that they came from does', async () => {
  const original = await datasetWith(database);
  await original.load({ content: TRIG, format: 'trig' });
  const expected = await contentOf(original);
  assert.equal(expected.length, 4);
  for (const [name, make] of Object.entries({
    array: () => quads,
    store: () => new Store(quads),
    iterator: () => quads.values(),
    'async iterable': async function* () {
      yield* quads;
    },
    'parser stream': () => Readable.from([TRIG]).pipe(new StreamParser()),
    'bare stream': () => bareStream(quads),
    match: () => original.match(),
  })) {
    const dataset = await datasetWith(database);
    assert.equal((await dataset.load(make())).added, 5, name);
    assert.deepEqual(await contentOf(dataset), expected, name);
  }
});

test('a blank node is one node throughout a load, and another in the next', async () => {
  const dataset = await datasetWith(database);
  const many = Array.from({ length: 3000 }, (_, i) => quad(blankNode('a b'), p, literal(i)));
  await dataset.load(many, { graph: 'urn:g' });
  await dataset.load(many[0], { graph: 'urn:g' });
  const query = 'SELECT (COUNT(*) AS ?n) { GRAPH <urn:g> { ?s ?p ?o } } GROUP BY ?s ORDER BY ?n';
  assert.deepEqual(await linesOf(dataset, query), ['1', '3000']);
});

test('a bad quad or a failing stream loads nothing', async () => {
  const dataset = await datasetWith(database);
  for (const [bad, message] of [
    [quad(literal('a'), p, s), /Only an object/],
    [quad(s, blankNode(), s), /predicate/],
    [quad(s, p, variable('v')), /Variable/],
    [quad(s, p, namedNode('urn:a> <urn:g')), /not a valid absolute IRI/],
    [quad(quad(s, p, s), p, s), /Only an object may be a triple term/],
    [quad(s, p, quad(s, p, s, s)), /cannot have a graph/],
    [quad(s, p, quad(literal('a'), p, s)), /subject of a triple term/],
    ['data.ttl', /not an RDF\/JS quad/],
  ]) {
    const numbered = new RegExp(`^Quad 6 .*${message.source}`);
    await assert.rejects(dataset.load([...quads, bad]), { code: 'invalid', message: numbered });
  }
  for (const stream of [Readable.from(quads), bareStream(quads)]) {
    const loading = dataset.load(stream);
    stream.emit('error', new Error('broken'));
    await assert.rejects(loading, /broken/);
  }
  assert.equal(await answerOf(dataset, 'ASK { ?s ?p ?o }'), false);
});

test('anything else is refused with what a load takes', async () => {
  const dataset = await datasetWith(database);
  const others = [undefined, null, 1, {}, [null], { content: 1 }, Buffer.from('a'), s];
  for (const given of [...others, Promise.resolve([]), ['a.ttl', quads[0]], Readable.from([{}])])
    await assert.rejects(dataset.load(given), { code: 'invalid', message: /A load takes a path/ });
  for (const [given, message] of [
    [{ content: Readable.from(quads) }, /must be text or bytes/],
    [{ content: '', format: 'text/turtle' }, /is none of .*turtle/],
  ])
    await assert.rejects(dataset.load(given), { code: 'invalid', message });
});
