import assert from 'node:assert/strict';
import { test } from 'node:test';
import { geoSparql } from '#dist/sparql/functions/geosparql.js';
import { SAMPLE_TERMS, text, typed } from '../../support/sample-values.js';
import {
  aggregatesOnSpark,
  assertAggregatesAgree,
  assertAgree,
  NOW,
  onSpark,
  pairsOf,
  sqlOf,
} from '../../support/spark-expressions.js';

// A database on Spark does this as it opens.
await geoSparql.load();

const TERMS = [...SAMPLE_TERMS, undefined];

test('operators agree with the embedded engine', () =>
  assertAgree(['?a = ?b', '?a < ?b', '?a + ?b', '?a / ?b', '?a || ?b'], pairsOf(TERMS)));

test('functions agree with the embedded engine', () =>
  assertAgree(
    [
      ...['STR', 'LANG', 'DATATYPE', 'UCASE', 'ROUND', 'YEAR', 'IRI', 'SHA1'].map(
        (f) => `${f}(?a)`,
      ),
      ...['xsd:string', 'xsd:integer', 'xsd:date'].map((cast) => `${cast}(?a)`),
      ...['REPLACE(?a, "^(a)|\\\\W", "[$1]", "i")', 'SUBSTR(?a, 2)', '?a IN (1, "a")', '1 + 2 / 3'],
    ],
    TERMS,
  ));

test('aggregates agree with the embedded engine', () =>
  assertAggregatesAgree(
    ['count', 'sum', 'avg', 'min', 'max'].map((name) => ({ name, distinct: false })),
    [
      [typed.integer(1), typed.short('02'), typed.decimal('-0.75')],
      [typed.integer(10), typed.double('2.5')],
      [typed.integer(1), text('a'), undefined],
    ],
  ));

test('each solution and each call gets new values, but a name keeps its blank node', async () => {
  const calls = ['RAND()', 'RAND()', 'UUID()', 'STRUUID()', 'BNODE()', 'BNODE()', 'BNODE(?a)'];
  const rows = await onSpark([...calls, 'BNODE("a")', 'NOW()'], Array(50).fill(text('a')));
  assert.equal(new Set(rows.flatMap((row) => row.slice(0, calls.length))).size, 50 * calls.length);
  for (const [random, , uuid, , blank, , named, namedAgain, now] of rows) {
    assert.match(random, /^"\d\.\d+E-\d+"\^\^<.*#double>$/);
    assert.match(uuid, /^<urn:uuid:\w{8}-\w{4}-4\w{3}-[89ab]\w{3}-\w{12}>$/);
    assert.match(blank, /^_:\w+$/);
    assert.deepEqual([named, now], [namedAgain, NOW]);
  }
});

test('what Spark cannot hold is refused, but only for a row that needs it', async () => {
  const cases = [
    ['?a * ?a', typed.integer('9'.repeat(20)), /38 digits/],
    ['YEAR(?a)', typed.gYear('1000000'), /year/],
    ['xsd:string(?a)', typed.duration(`P${'9'.repeat(15)}D`), /duration/],
    ['xsd:integer(?a)', typed.double('1e35'), /cast/],
  ];
  for (const [expression, term, message] of cases)
    await assert.rejects(onSpark([expression], [term]), { code: 'unsupported', message });
  await assertAgree(
    cases.map(([expression]) => `IF(BOUND(?b), 0, ${expression})`),
    [...cases.map(([, term]) => [term, term]), typed.integer(3)],
  );
});

test('word boundaries, inline flags, fn: names and constant dates agree with the embedded engine', () =>
  assertAgree(
    [
      ...String.raw`\\bred\\b \\Bred (?i)^red r(?i)ED (?i:r)ed`
        .split(' ')
        .map((it) => `REGEX(?a, "${it}")`),
      'REPLACE(?a, "(?i)\\\\bred", "x")',
      '<http://www.w3.org/2005/xpath-functions#upper-case>(?a)',
      '"2024-03-01"^^xsd:date - "2024-02-01"^^xsd:date',
    ],
    ['a red fox', 'bored', 'Red', 'éred', '𝐀red', '😀red', '_red'].map((content) => text(content)),
  ));

test('a difference is of dates or of numbers, as each row has it', () =>
  assertAgree(
    ['?a - ?b'],
    [
      [typed.date('2024-03-01'), typed.date('2024-02-01Z')],
      [typed.dateTime('2024-03-31T00:00:00.5'), typed.duration('P1MT1S')],
      [typed.integer('3'), typed.decimal('0.5')],
    ],
  ));

test('what SQL cannot compute is refused by name', async () => {
  const span = typed.dayTimeDuration('P1D');
  await assert.rejects(aggregatesOnSpark([{ name: 'percentile_cont' }], [[span]]), {
    message: /MEDIAN/,
  });
  assert.throws(() => sqlOf('<http://www.opengis.net/def/function/geosparql/sfWithin>(?a, ?b)'), {
    code: 'unsupported',
    message: /On Spark, the function .*sfWithin/,
  });
  assert.throws(() => sqlOf('<http://www.w3.org/2005/xpath-functions/math#sqrt>(?a)'), {
    code: 'unsupported',
    message: /sqrt/,
  });
});

test('an unknown function or a wrong number of arguments fails at once', () => {
  assert.throws(() => sqlOf(':unknown(1/0)'), { code: 'unsupported', message: /not known/ });
  assert.throws(() => sqlOf('xsd:integer(?a, ?b)'), { code: 'syntax' });
});

test('SQL grows in proportion to the expression', () => {
  for (const template of [
    'X + 1',
    'UCASE(X)',
    '(X) = ?b',
    'IF(X, ?a, 1)',
    'xsd:date(X)',
    'IRI(X)',
  ]) {
    const nested = (depth) => (depth === 0 ? '?a' : template.replace('X', nested(depth - 1)));
    assert.ok(sqlOf(nested(20)).length < 2.5 * sqlOf(nested(10)).length, template);
  }
});
