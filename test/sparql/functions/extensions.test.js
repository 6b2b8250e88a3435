import assert from 'node:assert/strict';
import { test } from 'node:test';
import { casesOf, rowsOf, valueOfExpression } from '../../support/expression-values.js';
import { snapshotOf } from '../../support/in-process.js';

function check(table) {
  const cases = casesOf(table);
  assert.deepEqual(
    cases.map(([expression]) => [expression, valueOfExpression(expression)]),
    cases,
  );
}

test('the difference of two dates or times is a duration', () =>
  check(`
    date(2024-03-01) - date(2024-02-01) → days(P29D)
    date(2024-03-01) - date(2024-02-01) > days(P7D) → true
    date(2000-10-30+05:00) - date(1999-11-28Z) → days(P336DT19H)
    stamp(2024-01-01T00:00:00.25Z) - stamp(2024-01-01T01:00:01) → days(-PT1H0.75S)
    stamp(2024-01-02T06:00:00) - date(2024-01-01) → days(P1DT6H)
    time(17:00:00-06:00) - time(08:00:00+09:00) → days(P1D)
    date(0001-01-01) - date(-0001-01-01) → days(P731D)
    time(12:00:00) - date(2024-01-01) → -
    "2024"^^xsd:gYear - "2020"^^xsd:gYear → -
    date(2024-01-01) + date(2024-01-01) → -
    date(2024-01-01) + 1 → -`));

test('a duration moves a date or a time, which keeps its zone', () =>
  check(`
    stamp(2024-01-31T08:00:00Z) + months(P1M) → stamp(2024-02-29T08:00:00Z)
    months(P1Y) + date(2024-02-29-05:00) → date(2025-02-28-05:00)
    date(2024-03-01) - days(PT1H) → date(2024-02-29)
    date(0000-01-31) - months(P2M) → date(-0001-11-30)
    stamp(2024-01-31T23:59:59.5) + duration(P1MT0.75S) → stamp(2024-03-01T00:00:00.25)
    stamp(0000-01-01T00:00:00) - days(PT0.001S) → stamp(-0001-12-31T23:59:59.999)
    date(99999999999999999999-12-31) + days(P1D) → date(100000000000000000000-01-01)
    time(23:12:00+03:00) + days(P1DT3H15M) → time(02:27:00+03:00)
    time(23:12:00) + days(PT1H) = time(00:12:00) → true
    time(12:00:00) + months(P1M) → -
    days(P1D) - date(2024-01-01) → -`));

test('durations add up, scale and divide', () =>
  check(`
    days(P2DT12H5M) + days(P5DT12H) → days(P8DT5M)
    months(P2Y11M) - months(P3Y3M) → months(-P4M)
    months(P1M) + days(P1D) → duration(P1M1D)
    months(P1M) - days(P1D) → -
    months(P2Y11M) * 2.3 → months(P6Y9M)
    2.1e0 * days(PT2H10M) → days(PT4H33M)
    days(P1DT2H30M10.5S) / 1.5 → days(PT17H40M7S)
    days(P1D) / "INF"^^xsd:double → days(PT0S)
    days(P1D) / 0 → -
    days(P1D) * "NaN"^^xsd:double → -
    days(P1DT12H) / days(P1D) → 1.5
    months(P3Y4M) / months(-P1Y4M) → -2.5
    months(P1M) / days(P1D) → -
    -(days(P1D)) → days(-P1D)`));

test('ADJUST shows a moment in another zone', () =>
  check(`
    ADJUST(stamp(2024-06-30T23:30:00Z), days(PT2H)) → stamp(2024-07-01T01:30:00+02:00)
    ADJUST(stamp(2002-03-07T10:00:00), days(-PT10H)) → stamp(2002-03-07T10:00:00-10:00)
    ADJUST(date(2002-03-07-07:00), days(-PT10H)) → date(2002-03-06-10:00)
    ADJUST(time(10:00:00-07:00), days(PT10H)) → time(03:00:00+10:00)
    ADJUST(time(10:00:00-07:00), "") → time(10:00:00)
    ADJUST(date(2002-03-07), days(PT15H)) → -
    ADJUST(date(2002-03-07), days(PT1S)) → -
    fn:adjust-dateTime-to-timezone(stamp(2002-03-07T10:00:00-07:00)) → stamp(2002-03-07T17:00:00Z)`));

test('patterns may have word boundaries and inline flags', () =>
  check(String.raw`
    REGEX("a red fox", "\\bred\\b") → true
    REGEX("a bored fox", "\\bred\\b") → false
    REGEX("Red fox", "(?i)^red") → true
    REGEX("éred 𝐀red _red", "\\bred") → false
    REGEX("bored", "\\Bred") → true
    REGEX("𝐀", "\\B") → false
    REGEX("aB", "a(?i)b") → true
    REGEX("AB", "a(?i)b") → false
    REGEX("AB", "(?i:a)b") → false
    REGEX("Ab", "((?i)a)b") → true
    REGEX("AB", "a(?-i)b", "i") → false
    REGEX("aA", "(?i)(a)\\1") → true
    REGEX("a\nb", "(?sx) a . b") → true
    REGEX("a\nb", "(?m)^b") → true
    REGEX("(?i)a", "(?i)a", "q") → true
    REPLACE("Red bored red", "(?i)\\bred\\b", "x") → "x bored x"`));

test('the search on bytes rules out no match of a pattern with boundaries or inline flags', () => {
  const texts = ['Red fox', 'a red fox', 'bored', 'RED', 'redfox', 'x\\nred'];
  const snapshot = snapshotOf(texts.map((text) => `<urn:s> <urn:p> "${text}" .\n`).join(''));
  const patterns = String.raw`(?i)^red;(?i)red$;\\bred\\b;r(?i)ED;(?x)red fox;(?m)^red;(?i:red) fox;(?s)(?i)RED;^\\bred;(?i)r(?-i)ed`;
  for (const pattern of patterns.split(';')) {
    const call = `REGEX(?o, "${pattern}")`;
    const filtered = rowsOf(`SELECT ?o { ?s ?p ?o FILTER ${call} }`, 'o', snapshot);
    const bound = rowsOf(`SELECT ?o { ?s ?p ?o BIND(${call} AS ?m) FILTER(?m) }`, 'o', snapshot);
    assert.ok(bound.length > 0, pattern);
    assert.deepEqual(filtered, bound, pattern);
  }
});

test('the math:, fn: and afn: functions have their well-known values', () =>
  check(`
    math:sqrt(16) → 4.0E0
    math:pow(1, "NaN"^^xsd:double) → 1.0E0
    math:exp10(-5) → 1.0E-5
    math:log(0) → "-INF"^^xsd:double
    math:sqrt("16") → -
    fn:upper-case("fox") → "FOX"
    fn:concat("a"@en, 1) → "a1"
    fn:matches("Fox", "^f", "i") → true
    fn:not(fn:boolean("")) → true
    fn:year-from-date(date(2024-02-29)) → 2024
    fn:round(2.345, 2) → 2.35
    fn:round(8452, -2) → 8500
    fn:round(35.425e0, 2) → 3.542E1
    fn:round(1, -1000000000000) → 0
    fn:round-half-to-even(2.5) → 2.0
    fn:round-half-to-even(-3.5) → -4.0
    fn:normalize-space("  a   b ") → "a b"
    fn:translate("--aaa--", "abc-", "ABC") → "AAA"
    fn:dateTime(date(1999-12-31), time(12:00:00Z)) → stamp(1999-12-31T12:00:00Z)
    fn:days-from-duration(days(-P3DT55H)) → -5
    fn:seconds-from-duration(days(PT72.5S)) → 12.5
    afn:localname(<http://example.org/zoo#Fox>) → "Fox"
    afn:namespace(<http://example.org/zoo#Fox>) → "http://example.org/zoo#"
    afn:localname(<http://example.org/12ab>) → "ab"
    afn:substr("abcd", 1, 3) → "bc"
    afn:strjoin("-", "a", 1) → "a-1"
    afn:max(1, 2.5) → 2.5`));

test('an unknown function, or a known one with too many arguments, fails the query', () => {
  for (const name of ['math:cbrt', 'fn:doc', 'afn:print', 'agg:mode'])
    assert.throws(() => valueOfExpression(`${name}(1)`), { message: /is not known/ });
  for (const call of ['math:pi(1)', 'fn:upper-case("a", "b")', 'fn:contains("a")', 'ADJUST(1)'])
    assert.throws(() => valueOfExpression(call), { code: 'syntax' });
});

test('the new keywords remain free as prefixes and variables', () => {
  for (const word of ['lateral', 'adjust', 'median', 'stdev', 'var_pop', 'version', 'triple']) {
    const query = `PREFIX ${word}: <urn:a:> PREFIX ${word}s: <urn:b:>
      SELECT (?${word} AS ?x) { VALUES ?${word} { ${word}:${word} ${word}s: } }`;
    assert.deepEqual(rowsOf(query, 'x'), [`<urn:a:${word}>`, '<urn:b:>']);
  }
  assert.deepEqual(rowsOf('SELECT (BOUND(?y) AS ?x) { BIND(1<<urn:a> AS ?y) }', 'x'), ['false']);
});
