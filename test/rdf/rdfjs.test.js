import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BlankNode, DataFactory, Parser } from 'n3';
import { fromRdfjs, toRdfjs } from '#dist/rdf/rdfjs.js';

const { literal, namedNode, quad, variable } = DataFactory;

test('terms survive the trip through RDF/JS', () => {
  for (const term of ['<x:é>', '_:b.1', '_:hex-6100', '""', '"a\\"\\n"@en-gb', '"01"^^<x:t>']) {
    assert.equal(fromRdfjs(toRdfjs(term)), term);
  }
});

test('any label becomes one of N-Triples, and comes back', () => {
  const encoded = fromRdfjs(new BlankNode('a b')).slice(2);
  for (const label of ['a b', encoded, '', 'a.', '-a', '\ud800']) {
    const term = fromRdfjs(new BlankNode(label));
    assert.equal(new Parser({ format: 'N-Triples' }).parse(`${term} <x:p> <x:o> .`).length, 1);
    assert.equal(toRdfjs(term).value, label);
  }
});

test('what a term cannot carry is refused', () => {
  const iri = namedNode('x:a');
  for (const term of [
    namedNode('x:a b'),
    namedNode('relative'),
    literal('a', 'en us'),
    literal('\ud800'),
    literal('a', namedNode('x:>')),
    variable('a'),
    quad(literal('a'), iri, iri),
  ]) {
    assert.throws(() => fromRdfjs(term), { name: 'QuadcubeError' });
  }
});
