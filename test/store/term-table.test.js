import { Kind } from '#dist/rdf/kind.js';
import { findByte, hashBytes, viewOf } from '#dist/runtime/arrays/bytes.js';
import { stackLayer } from '#dist/store/change/stage.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { TermTable } from '#dist/store/dictionary/term-table.js';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { XSD } from '../support/terms.js';

const hashOf = (bytes) => hashBytes(viewOf(bytes), 0, bytes.length);

test('texts and numbers are found again across growth and arena boundaries', () => {
  const text = fc.oneof(
    fc.stringOf(fc.constantFrom('a', 'b', '\0')),
    fc.fullUnicodeString({ maxLength: 300, size: 'max' }),
  );
  const entries = fc.uniqueArray(fc.tuple(text, fc.option(fc.double())), {
    selector: ([text]) => text,
    maxLength: 200,
    size: 'max',
  });
  const property = (entries, bytes, shared) => {
    const table = TermTable.create(5, { shared, bytes, terms: 1 });
    const ranges = entries.map(([text], i) => {
      const padded = Buffer.from(`${'#'.repeat(i % 4)}${text}#`);
      return [viewOf(padded), i % 4, padded.length - 1, hashOf(Buffer.from(text))];
    });
    entries.forEach(([, number], i) => {
      assert.equal(table.find(...ranges[i]), 0);
      const kind = number === null ? Kind.Iri : Kind.Double;
      assert.equal(table.add(...ranges[i], kind, number), 5 + i);
    });
    const copy = new TermTable(structuredClone(table.data));
    const dictionary = new Dictionary([copy]);
    entries.forEach(([text, number], i) => {
      assert.equal(copy.find(...ranges[i]), 5 + i);
      assert.deepEqual([dictionary.term(5 + i), copy.number(i)], [text, number ?? NaN]);
    });
  };
  fc.assert(fc.property(entries, fc.nat(40), fc.boolean(), property), { seed: 1, numRuns: 40 });
});

test('texts with the same hash stay apart', () => {
  const table = TermTable.create(1, { terms: 100 });
  const texts = ['', 'a', 'b', 'ab', 'abcd', 'abcde', 'xbcde', 'abcdx', 'abcdefghi', 'abcdxfghi'];
  const ranges = texts.map((text) => [viewOf(Buffer.from(text)), 0, text.length, -1]);
  for (const range of ranges) {
    assert.equal(table.find(...range), 0);
    table.add(...range, Kind.Iri, NaN);
  }
  assert.deepEqual(
    ranges.map((range) => table.find(...range)),
    texts.map((_, i) => i + 1),
  );
});

test('terms keep their ids while layers are stacked and merged', () => {
  const termOf = (id) => (id % 3 ? `<urn:${id}>` : `"${id}"^^<${XSD}integer>`);
  const property = (sizes) => {
    let [layers, count] = [[], 0];
    const open = () => new Dictionary(layers.map((layer) => new TermTable(layer)));
    for (const size of sizes) {
      const dictionary = open();
      for (let i = 0; i < size; i++) assert.equal(dictionary.intern(termOf(++count)), count);
      layers = stackLayer(layers, dictionary.overlay.data);
    }
    assert.ok(layers.length <= Math.log2(count + 1) + 1);
    const dictionary = open();
    for (let id = 1; id <= count; id++) {
      assert.equal(dictionary.intern(termOf(id)), id);
      assert.equal(dictionary.term(id), termOf(id));
      assert.equal(dictionary.number(id), id % 3 ? NaN : id);
    }
  };
  fc.assert(fc.property(fc.array(fc.nat(200), { maxLength: 20 }), property), {
    seed: 2,
    numRuns: 30,
  });
});

test('what a fork interns is its own', () => {
  const dictionary = new Dictionary();
  const [a, b] = [dictionary.fork(), dictionary.fork()];
  assert.deepEqual([a.intern('<urn:a>'), b.intern('<urn:b>')], [1, 1]);
  assert.deepEqual([a.find('<urn:b>'), dictionary.find('<urn:a>')], [0, 0]);
});

test('findByte agrees with indexOf', () => {
  const byte = fc.constantFrom(0, 1, 0x0a, 0x7f, 0x80, 0x81, 0xff);
  const property = (array, wanted, skip) => {
    const start = Math.min(skip, array.length);
    const at = array.indexOf(wanted, start);
    const view = viewOf(Uint8Array.of(...array, wanted));
    assert.equal(findByte(view, wanted, start, array.length), at < 0 ? array.length : at);
  };
  fc.assert(fc.property(fc.array(byte, { maxLength: 20 }), byte, fc.nat(4), property), {
    seed: 3,
    numRuns: 500,
  });
});
