import assert from 'node:assert/strict';
import { test } from 'node:test';
import { termIndexFor } from '#dist/store/indexes/term-index.js';
import { answer, snapshotOf } from '../support/in-process.js';

const lines = (count, make) => Array.from({ length: count }, (_, i) => `${make(i)} .\n`).join('');

test('an index by subject or object leaves out a large slice, whose quads are still found', () => {
  const snapshot = snapshotOf(
    lines(60, (i) => `<urn:s${i % 3}> <urn:p${i}> <urn:o${i % 20}>`) +
      lines(1 << 18, (i) => `<urn:s${i >> 9}> <urn:large> <urn:o${i & 511}>`),
  );
  const count = (pattern) => answer(snapshot, `SELECT * { ${pattern} }`).length;
  for (let round = 0; round < 2; round++) {
    assert.equal(count('<urn:s1> ?p ?o'), 20 + 512);
    assert.equal(count('<urn:s511> ?p ?o'), 512);
    assert.equal(count('?s ?p <urn:o7>'), 3 + 512);
    assert.equal(count('<urn:s1> ?p <urn:o1>'), 1 + 1);
    assert.equal(count('<urn:s1> (!<urn:none>)+ ?o'), 512);
  }
  for (const position of ['subject', 'object']) {
    const { omitted, predicates } = termIndexFor(snapshot.tensor, position, 0);
    assert.deepEqual(omitted, [snapshot.dictionary.find('<urn:large>')]);
    assert.equal(predicates.length, 60);
  }
});
