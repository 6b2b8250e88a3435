import assert from 'node:assert/strict';
import { test } from 'node:test';
import { casesOf, rowsOf } from '../support/expression-values.js';
import { snapshotOf } from '../support/in-process.js';
import { Dice } from '../support/random-query-data.js';
import { XSD } from '../support/terms.js';

/** Each line is a call, `of`, its values, and the result. */
function check(table) {
  const cases = casesOf(table);
  const resultOf = (text) => {
    const [call, values] = text.split(' of');
    return rowsOf(`SELECT (${call} AS ?x) { VALUES ?v { ${values} } }`, 'x')[0];
  };
  assert.deepEqual(
    cases.map(([text]) => [text, resultOf(text)]),
    cases,
  );
}

test('medians and percentiles are exact', () =>
  check(`
    MEDIAN(?v) of 3 1 2 → 2.0
    MEDIAN(?v) of 0.1 0.2 → 0.15
    MEDIAN(?v) of 1 2 3 4e0 → 2.5E0
    MEDIAN(DISTINCT ?v) of 1 1 1 2 6 → 2.0
    MEDIAN(?v) of days(P1D) days(P2D) → days(P1DT12H)
    MEDIAN(?v) of stamp(2024-01-01T00:00:00Z) stamp(2024-01-02T00:00:00Z) → stamp(2024-01-01T12:00:00Z)
    MEDIAN(?v) of 1 2 "NaN"^^xsd:double → "NaN"^^xsd:double
    MEDIAN(?v) of days(P1D) days(P40D) months(P1M) → -
    MEDIAN(?v) of 1 2 "a" → -
    MEDIAN(?v) of 1 2 UNDEF → -
    MEDIAN(?v) of → -
    PERCENTILE_CONT(?v, 0.9) of 10 20 30 → 28.0
    PERCENTILE_CONT(?v, 1) of 10 20 30 → 30.0
    PERCENTILE_DISC(?v, 0.7) of 1 2 3 4 5 6 7 8 9 10 → 7
    PERCENTILE_DISC(?v, 0) of 2 1 → 1`));

test("variance and standard deviation go by Jena's names, and keep their digits", () =>
  check(`
    VAR_POP(?v) of 2 4 4 4 5 5 7 9 → 4.0E0
    STDEV_POP(?v) of 2 4 4 4 5 5 7 9 → 2.0E0
    VARIANCE(?v) of 1000000000001 1000000000002 1000000000003 → 1.0E0
    VAR_SAMP(DISTINCT ?v) of 1 1 3 → 2.0E0
    STDEV(?v) of 0.1 0.1 0.1 → 0.0E0
    agg:stdev_samp(DISTINCT ?v) of 1 3 5 5 → 2.0E0
    afn:var_pop(?v) + 1 of 1 3 → 2.0E0
    STDEV(?v) of 1 → -
    VAR_POP(?v) of 1 "a" 2 → -
    VAR_POP(?v) of → -`));

test('durations have a sum and a mean', () =>
  check(`
    SUM(?v) of days(PT20H) days(PT5H) → days(P1DT1H)
    AVG(?v) of days(P1D) days(P2D) → days(P1DT12H)
    AVG(DISTINCT ?v) of months(P1Y) months(P1Y) months(P2Y) → months(P1Y6M)
    SUM(?v) of months(P1M) days(-P1D) days(P2D) → duration(P1M1D)
    SUM(?v) of days(P1D) 0 → -
    SUM(?v) of days(P1D) UNDEF → -`));

test('a statistic in the wrong place, or with the wrong arguments, is a syntax error', () => {
  for (const query of [
    'SELECT * { FILTER(MEDIAN(?v)) }',
    'SELECT ?v (agg:stdev(?v) AS ?x) {}',
    'SELECT (SUM(STDEV(?v)) AS ?x) {}',
    'SELECT (MEDIAN(?v, 1) AS ?x) {}',
    'SELECT (PERCENTILE_CONT(?v, 95) AS ?x) {}',
    'SELECT (PERCENTILE_DISC(?v, ?p) AS ?x) {}',
  ])
    assert.throws(() => rowsOf(query, 'x'), { code: 'syntax' }, query);
});

test('statistics are right for rows with weights, and for a query that threads share', () => {
  let helped = 0;
  for (let seed = 1; seed <= 8; seed++) {
    const dice = new Dice(seed);
    const upTo = (most) => dice.pick([...Array(most).keys()]);
    const facts = Array.from({ length: 60 }, () => ({
      group: upTo(3),
      value: upTo(15),
      tags: 1 + upTo(4),
    }));
    const triples = facts.flatMap(({ group, value, tags }, i) =>
      [
        `<urn:x:group> <urn:g${group}>`,
        `<urn:x:value> "${value}"^^<${XSD}integer>`,
        `<urn:x:span> "PT${value}S"^^<${XSD}dayTimeDuration>`,
        ...Array.from({ length: tags }, (_, tag) => `<urn:x:tag> <urn:t${tag}>`),
      ].map((rest) => `<urn:f${i}> ${rest} .\n`),
    );
    const snapshot = snapshotOf(triples.join(''));
    for (const distinct of ['', 'DISTINCT']) {
      const expected = [0, 1, 2].map((group) => {
        const all = facts.flatMap((fact) =>
          fact.group === group ? Array(fact.tags).fill(fact.value) : [],
        );
        const values = (distinct ? [...new Set(all)] : all).sort((a, b) => a - b);
        const n = values.length;
        const [sum, squares] = [1, 2].map((power) => values.reduce((s, v) => s + v ** power, 0));
        const median = (values[(n - 1) >> 1] + values[n >> 1]) / 2;
        return [
          median,
          values[Math.ceil(n / 4) - 1],
          (n * squares - sum ** 2) / (n * (n - 1)),
          sum,
        ];
      });
      const query = `SELECT (MEDIAN(${distinct} ?v) AS ?a) (PERCENTILE_DISC(${distinct} ?v, 0.25) AS ?b)
          (VARIANCE(${distinct} ?v) AS ?c) (SUM(${distinct} ?s) / "PT1S"^^xsd:duration AS ?d)
        { ?f :group ?g ; :value ?v ; :span ?s ; :tag ?t } GROUP BY ?g ORDER BY ?g`;
      const shared = { helpers: 3, distortCount: () => 1e6, onHelp: () => helped++ };
      for (const options of [{}, { batchSize: 7 }, shared]) {
        const rows = rowsOf(query, 'abcd', snapshot, options);
        assert.deepEqual(
          rows.map((row) => row.split(' ').map(Number)),
          expected,
        );
      }
    }
  }
  assert.ok(helped > 0);
});
