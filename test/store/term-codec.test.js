import { ByteWriter } from '#dist/formats/write/byte-writer.js';
import { classifyTerm } from '#dist/rdf/classify.js';
import { Kind } from '#dist/rdf/kind.js';
import { directedLiteral, iri, isIri, literal, literalParts, tripleTerm } from '#dist/rdf/term.js';
import { rdf, XSD } from '#dist/rdf/vocabulary.js';
import { viewOf } from '#dist/runtime/arrays/bytes.js';
import { stackLayer } from '#dist/store/change/stage.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { TermTable } from '#dist/store/dictionary/term-table.js';
import { TermText } from '#dist/store/dictionary/term-text.js';
import { TextOrder } from '#dist/store/dictionary/text-order.js';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { arbitraryTerms } from '../support/arbitrary-terms.js';
import { answer, snapshotOf } from '../support/in-process.js';

const SITE = 'http://example.org/';
const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((all) => all.join(''));

// é and è differ in their second byte, so a shared start may end within a character.
const path = joined([...'ab/#:éè😀😁', 'people/', '0123456789'], 8);
const iris = fc
  .oneof(
    fc.tuple(fc.constantFrom(SITE, `${SITE}things/of/a/kind/`, 'urn:quadcube:cell:'), path),
    // Around the length beyond which nothing is shared.
    fc.tuple(
      fc.nat(12).map((n) => SITE + 'x'.repeat(225 + n)),
      joined([...'a/é'], 4),
    ),
  )
  .map((parts) => iri(parts.join('')));
const dates = fc
  .tuple(
    fc.constantFrom('1999', '2000', '-0001', '12000'),
    fc.constantFrom('-01-01', '-12-31'),
    fc.constantFrom('', 'T00:00:00', 'T24:00:00', 'T09:30:00.5'),
    fc.constantFrom('', 'Z', '+02:00'),
  )
  .map((parts) => literal(parts.join(''), XSD + (parts[2] ? 'dateTime' : 'date')));
const typed = fc
  .tuple(joined([...'1"^<>\\\né'], 4), fc.constantFrom('t', 'tt', 'é', 'x'.repeat(225)))
  .map(([text, name]) => literal(text, SITE + name));
const { resource, object } = arbitraryTerms();
const plain = fc.oneof(iris, iris, dates, typed, object);
const directed = fc
  .tuple(
    joined(['a', '"', '--ltr'], 3),
    fc.constantFrom('ar', 'en-GB'),
    fc.constantFrom('ltr', 'rtl'),
  )
  .map((parts) => directedLiteral(...parts));
const tripleOf = (objects) => fc.tuple(resource, iris, objects);
const simple = fc.oneof(plain, directed, fc.constant('"a )>> <<( b"'));
const triples = tripleOf(
  fc.oneof(
    simple,
    tripleOf(simple).map((parts) => tripleTerm(...parts)),
  ),
);
const anyTerm = fc.oneof(
  plain,
  plain,
  plain,
  directed,
  triples.map((parts) => tripleTerm(...parts)),
);
const some = (term, maxLength) => fc.array(term, { minLength: 1, maxLength, size: 'max' });

/** Each batch is a commit, and the last stays in the overlay. Arenas start at `bytes`. */
function dictionaryOf(batches, bytes = 64) {
  let layers = [];
  const open = () => new Dictionary(layers.map((layer) => new TermTable(structuredClone(layer))));
  for (const batch of batches.slice(0, -1)) {
    const fragment = new Dictionary();
    for (const term of batch) fragment.intern(term);
    const base = open();
    const layer = TermTable.createLayer(base.firstOverlayId, { bytes });
    layer.adoptAll(fragment.overlay, base.layers);
    layers = stackLayer(layers, layer.data);
  }
  const dictionary = open();
  for (const term of batches.at(-1)) dictionary.intern(term);
  return dictionary;
}

const storedBytes = (terms) => dictionaryOf([terms, []], 1 << 22).layers[0].used;

test('every term has one id, and comes back as it was, whichever layer stores it and how', () => {
  const property = (batches, bytes) => {
    const dictionary = dictionaryOf(batches, bytes);
    const terms = [...new Set(batches.flat())];
    const ids = terms.map((_, i) => i + 1);
    const [text, out] = [new TermText(dictionary), new ByteWriter()];
    for (const [i, term] of terms.entries()) {
      const encoded = Buffer.from(term);
      assert.equal(dictionary.find(term), ids[i], term);
      assert.equal(dictionary.intern(term), ids[i]);
      assert.equal(dictionary.findText(viewOf(encoded), encoded.length), ids[i]);
      assert.equal(dictionary.term(ids[i]), term);
      const stored = { kind: dictionary.kind(ids[i]), number: dictionary.number(ids[i]) };
      assert.deepEqual(stored, classifyTerm(term));
      text.write(ids[i], out);
    }
    assert.equal(Buffer.from(out.take()).toString(), terms.join(''));
    assert.deepEqual(dictionary.terms(ids.toReversed()), terms.toReversed());
  };
  fc.assert(fc.property(some(some(anyTerm, 60), 6), fc.nat(4000), property), {
    seed: 1,
    numRuns: 40,
  });
});

test('a term that differs from a stored one in any byte is not found, even with its hash', () => {
  const stored = [1, 2, 3].flatMap((n) => [
    iri(`${SITE}things/of/a/kind/${n}`),
    literal(`${n}`, `${SITE}type`),
  ]);
  const layer = TermTable.createLayer(1);
  const keyOf = (term) => [viewOf(Buffer.from(term)), 0, term.length, 7];
  for (const term of stored) layer.add(...keyOf(term), classifyTerm(term).kind, NaN);
  assert.ok(layer.used < stored.join('').length * 0.7);
  for (const [i, term] of stored.entries()) {
    assert.equal(layer.find(...keyOf(term)), i + 1);
    for (let at = 0; at < term.length; at++)
      for (const other of ['', '~', `~${term[at]}`])
        assert.equal(layer.find(...keyOf(term.slice(0, at) + other + term.slice(at + 1))), 0);
  }
});

test('terms are in the order of their bytes, however they are stored', () => {
  const property = (batches) => {
    const dictionary = dictionaryOf(batches);
    const order = new TextOrder(dictionary);
    const terms = [...new Set(batches.flat())].map((term) => Buffer.from(term));
    for (const [i, a] of terms.entries())
      for (const [j, b] of terms.entries())
        assert.equal(order.precedes(i + 1, j + 1), Buffer.compare(a, b) < 0);
  };
  fc.assert(fc.property(some(some(anyTerm, 40), 3), property), { seed: 2, numRuns: 20 });
});

test('queries order, compare and search stored terms as their texts and values say', () => {
  const property = (drawnIris, drawnDates) => {
    const objects = [...new Set([...drawnIris, ...drawnDates])];
    const snapshot = snapshotOf(objects.map((term) => `<urn:s> <urn:p> ${term} .\n`).join(''));
    const select = (filter, rest = '') =>
      answer(snapshot, `SELECT ?o { ?s ?p ?o FILTER (${filter}) } ORDER BY ?o ${rest}`).map(
        ({ o }) => o,
      );
    const bytesOf = (term) => Buffer.from(term.slice(1, -1));
    const sorted = objects.filter(isIri).sort((a, b) => Buffer.compare(bytesOf(a), bytesOf(b)));
    assert.deepEqual(select('isIRI(?o)'), sorted);
    assert.deepEqual(select('isIRI(?o)', 'LIMIT 3'), sorted.slice(0, 3));
    assert.deepEqual(
      select('CONTAINS(STR(?o), "kind/é")'),
      sorted.filter((term) => term.includes('kind/é')),
    );
    assert.deepEqual(
      select('STRENDS(STR(?o), "0Z")').sort(),
      objects.filter((term) => term.includes('0Z"')).sort(),
    );
    // A date that is made anew within the expression is compared by its value.
    const pairs = (left) =>
      answer(
        snapshot,
        `SELECT ?a ?b { ?s ?p ?a, ?b FILTER (isLiteral(?a) && isLiteral(?b) && ${left} < ?b) }`,
      )
        .map(({ a, b }) => a + b)
        .sort();
    assert.deepEqual(pairs('?a'), pairs('STRDT(STR(?a), DATATYPE(?a))'));
  };
  fc.assert(fc.property(some(iris, 150), some(dates, 25), property), { seed: 3, numRuns: 15 });
});

test('namespaces and datatypes are stored about once', () => {
  const bytesEach = (termOf) =>
    storedBytes(Array.from({ length: 3000 }, (_, n) => termOf(n))) / 3000;
  assert.ok(bytesEach((n) => iri(`${SITE}vendors/number${n % 50}/offers/${n}`)) < 15);
  assert.ok(bytesEach((n) => iri(`${SITE}people/${n >> 1}/${n % 2 ? 'name' : 'home'}`)) < 17);
  assert.ok(bytesEach((n) => literal(`${n}.5`, `${SITE}dollars`)) < 14);
});

test('terms with a site or a datatype each take no more than their text', () => {
  const terms = Array.from({ length: 10_000 }, (_, n) => {
    const name = `http://${(n * 7919).toString(36)}.example.org/things/${n}`;
    return n % 2 ? iri(name) : literal('x', name);
  });
  assert.ok(storedBytes(terms) <= terms.join('').length);
  assert.deepEqual(dictionaryOf([terms, []]).terms(terms.map((_, i) => i + 1)), terms);
});

test('a triple term gives its parts, and is neither an IRI nor a literal', () => {
  const property = (parts) => {
    const term = tripleTerm(...parts);
    const dictionary = dictionaryOf([[term, parts[1]], []]);
    assert.equal(term, `<<( ${parts.join(' ')} )>>`);
    assert.deepEqual([dictionary.kind(1), isIri(term)], [Kind.TripleTerm, false]);
    assert.deepEqual(dictionary.tripleTermParts(1), parts);
    assert.equal(dictionary.tripleTermParts(2), undefined);
  };
  fc.assert(fc.property(triples, property), { seed: 4, numRuns: 100 });
});

test('a direction is no part of the language or of the text', () => {
  const term = directedLiteral('a"--ltr', 'en-GB', 'rtl');
  assert.equal(term, '"a\\"--ltr"@en-gb--rtl');
  assert.deepEqual(literalParts(term), {
    lexical: 'a"--ltr',
    language: 'en-gb',
    datatype: rdf.dirLangString,
    direction: 'rtl',
  });
  assert.deepEqual(
    [term, '"x"@en-rtl', '"x--rtl"'].map((each) => classifyTerm(each).kind),
    [Kind.DirLangString, Kind.LangString, Kind.String],
  );
});
