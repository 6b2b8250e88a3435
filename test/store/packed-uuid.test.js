import fc from 'fast-check';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readLines } from '#dist/formats/read/lines/read-lines.js';
import { NodeOrder } from '#dist/olap/analytics/node-order.js';
import { FragmentBuilder } from '#dist/store/change/fragment.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { answer, snapshotOf } from '../support/in-process.js';

const NAME = '<urn:uuid:01234567-89ab-cdef-fedc-ba9876543210>';
const NIL = '<urn:uuid:00000000-0000-0000-0000-000000000000>';
const named = fc
  .hexaString({ minLength: 32, maxLength: 32 })
  .map((digits) => digits.replace(/(.{8})(.{4})(.{4})(.{4})(.*)/, '<urn:uuid:$1-$2-$3-$4-$5>'));

function storedBytes(term) {
  const dictionary = new Dictionary();
  dictionary.intern(term);
  const { arenas, used } = dictionary.overlay;
  return arenas[0].subarray(0, used);
}

test('a UUID is stored in the 20 bytes that data folders hold', () => {
  // The top bits of 4567, cdef, ba98 and 3210, then each word's low and high digits.
  assert.equal(storedBytes(NAME).toString('hex'), '060606064051627348596a7b3f2e1d0c37261504');
});

test('a name that differs from a UUID in any one character is a term of its own', () => {
  const terms = new Set([NAME, `"${NAME.slice(1, -1)}"`, NAME.replace('>', '0>')]);
  for (let at = 1; at < NAME.length - 1; at++)
    for (const other of at <= 4 ? 'aU' : '/09:@AFGafgpqy-!)') {
      terms.add(NAME.slice(0, at) + other + NAME.slice(at + 1));
    }
  const list = [...terms];
  const snapshot = snapshotOf(list.map((term) => `${NAME} <urn:p> ${term} .\n`).join(''));
  const ids = list.map((term) => snapshot.dictionary.find(term));
  assert.equal(new Set(ids).size, list.length);
  assert.deepEqual(snapshot.dictionary.terms(ids), list);
});

test('UUIDs are found, ordered, searched and built like any IRI', () => {
  const property = (drawn) => {
    const names = [...new Set([...drawn, NIL, `<urn:uuid:8>`])];
    const snapshot = snapshotOf(
      names.map((name) => `${name} ${name} ${name} ${name} .\n`).join(''),
    );
    const subjects = (rest) =>
      answer(snapshot, `SELECT ?s { GRAPH ?s { ?s ?s ?s } ${rest} } ORDER BY ?s`).map(({ s }) => s);
    const [first] = names;
    const text = (name) => name.slice(1, -1);
    const sorted = names.toSorted((a, b) => (text(a) < text(b) ? -1 : 1));
    assert.deepEqual(subjects(''), sorted);
    assert.deepEqual(subjects(`VALUES ?s { ${first} }`), [first]);
    assert.deepEqual(subjects(`FILTER (sameTerm(?s, IRI(LCASE(UCASE(STR(?s))))))`), sorted);
    assert.deepEqual(
      subjects(`FILTER (CONTAINS(STR(?s), "f-") && STRLEN(STR(?s)) = 45)`),
      sorted.filter((name) => name.includes('f-')),
    );
  };
  fc.assert(fc.property(fc.array(named, { minLength: 1, maxLength: 40, size: 'max' }), property), {
    seed: 1,
    numRuns: 25,
  });
});

test('nodes are in the order of their text, whichever digit first tells them apart', () => {
  const terms = new Set(['<http://example.org/a>', '<urn:uuid:1>', '_:b']);
  for (let at = 10; at < NAME.length - 1; at++)
    for (const digit of '078f') terms.add(NAME.slice(0, at) + digit + NAME.slice(at + 1));
  const list = [...terms];
  const dictionary = new Dictionary();
  const order = new NodeOrder(
    dictionary,
    Uint32Array.from(list, (term) => dictionary.intern(term)),
  );
  for (const [i, a] of list.entries())
    for (const [j, b] of list.entries()) assert.equal(order.precedes(i, j), a < b, `${a} ${b}`);
});

test('the packed bytes in a document are not read as the UUID', () => {
  const document = Buffer.concat([
    Buffer.from(`${NAME} <urn:p> <urn:o> .\n`),
    storedBytes(NAME),
    Buffer.from(' <urn:p> <urn:other> .\n'),
  ]);
  const options = { name: 'test data', format: 'ntriples', labelPrefix: '', lenient: true };
  const builder = new FragmentBuilder(new Dictionary());
  readLines(document, builder, options);
  assert.equal(builder.added.size, 1);
});
