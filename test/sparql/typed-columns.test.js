/** Arithmetic over typed columns, against the functions that work on one value at a time. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answer, snapshotOf } from '../support/in-process.js';
import { Dice } from '../support/random-query-data.js';
import { call, SAMPLE_TERMS, text, typed } from '../support/sample-values.js';
import { literal, XSD } from '../support/terms.js';

const dice = new Dice(1);
const NUMERALS = [
  ...['0', '-0', '-0.0', '+7', '007', '.5', '5.', '-.5', '.', '-', '1.2.3', '0.1', '-2.5', '100'],
  ...['0.000000000000001', '999999999999999', '9999999999999999', '94906267.0000001', '3', '12.50'],
];
const NUMBERS = ['integer', 'decimal', 'float', 'double'].flatMap((type) =>
  NUMERALS.map(typed[type]),
);
const TERMS = [
  ...new Set([
    ...SAMPLE_TERMS,
    ...NUMBERS,
    ...NUMERALS.flatMap((one) => [text(one), text(one, 'en'), literal(one, 'urn:dollars')]),
    typed.integer(Number.MAX_SAFE_INTEGER),
    typed.gYearMonth('2020-05-05:00'),
    typed.gYear('2020-05:00'),
    typed.gMonthDay('--05-06Z'),
    typed.date('12020-05-06'),
    typed.date('0001-05-06'),
  ]),
];
const PAIRS = Array.from({ length: 300 }, () =>
  [0, 1].map(() => (dice.chance(0.03) ? undefined : dice.pick(dice.chance(0.6) ? NUMBERS : TERMS))),
).concat(TERMS.map((term) => [term, dice.pick(NUMBERS)]));
const snapshot = snapshotOf(
  PAIRS.flatMap(([x, y], i) => [
    `<urn:${i}> <urn:group> "${i % 200}" .\n`,
    x ? `<urn:${i}> <urn:x> ${x} .\n` : '',
    y ? `<urn:${i}> <urn:y> ${y} .\n` : '',
  ]).join(''),
);
const WHERE = '?s <urn:group> ?group OPTIONAL { ?s <urn:x> ?x } OPTIONAL { ?s <urn:y> ?y }';

/** An expression has its `sparql`, and gives a term `of` a pair, or undefined for an error. */
const variable = (at = dice.between(0, 1)) => ({
  sparql: ['?x', '?y'][at],
  of: (pair) => pair[at],
});
const applied = (name, sparql, ...operands) => ({
  sparql,
  of(pair) {
    const terms = operands.map((operand) => operand.of(pair));
    return terms.includes(undefined) ? undefined : call(name, terms);
  },
});
const named = (name, one) =>
  applied(name, `${name.includes(':') ? `<${name}>` : name}(${one.sparql})`, one);
const infix = (name, a, b) => applied(name, `(${a.sparql} ${name} ${b.sparql})`, a, b);
const cast = (one) => named(XSD + dice.pick(['integer', 'decimal', 'float', 'double']), one);
const comparison = (depth) =>
  infix(dice.pick(['=', '!=', '<', '<=', '>', '>=']), number(depth), number(depth));

function number(depth) {
  const term = dice.pick(NUMBERS);
  if (depth === 0) return dice.chance(0.7) ? variable() : { sparql: term, of: () => term };
  const [a, b] = [number(depth - 1), number(dice.between(0, depth - 1))];
  const arithmetic = () => infix(dice.pick([...'+-*/']), a, b);
  return dice.pick([
    arithmetic,
    arithmetic,
    arithmetic,
    () => cast(a),
    () => cast(named(dice.pick(['str', `${XSD}string`]), variable())),
    () => named(dice.pick(['abs', 'floor', 'ceil', 'round']), a),
    () => named(dice.pick(['year', 'month', 'day', 'hours']), variable()),
    () => applied('unary-', `(-(${a.sparql}))`, a),
    () => ({
      sparql: `COALESCE(${a.sparql}, ${b.sparql})`,
      of: (pair) => a.of(pair) ?? b.of(pair),
    }),
    (test = comparison(0)) => ({
      sparql: `IF(${test.sparql}, ${a.sparql}, ${b.sparql})`,
      of: (pair) => test.of(pair) && (test.of(pair) === typed.boolean(true) ? a : b).of(pair),
    }),
  ])();
}

const pairOf = (subject) => PAIRS[subject.slice('<urn:'.length, -1)];

test('computed terms are those that values give', () => {
  for (let i = 0; i < 120; i++) {
    const { sparql, of } = number(dice.between(1, 3));
    const rows = answer(snapshot, `SELECT ?s (${sparql} AS ?z) { ${WHERE} }`);
    assert.equal(rows.length, PAIRS.length);
    for (const { s, z } of rows) assert.equal(z, of(pairOf(s)), `${sparql} of ${pairOf(s)}`);
  }
});

test('comparisons are true, false and errors where those of values are', () => {
  for (let i = 0; i < 60; i++) {
    const { sparql, of } = comparison(dice.between(1, 2));
    for (const truth of [true, false]) {
      const rows = answer(snapshot, `SELECT ?s { ${WHERE} FILTER (${truth ? '' : '!'}${sparql}) }`);
      const wanted = PAIRS.flatMap((pair, i) =>
        of(pair) === typed.boolean(truth) ? `<urn:${i}>` : [],
      );
      assert.deepEqual(rows.map(({ s }) => s).sort(), wanted.sort(), sparql);
    }
  }
});

test('sums are exact, however long they get', () => {
  const isExact = (term) => term && /#(integer|decimal)>$/.test(term);
  let compared = 0;
  for (let i = 0; i < 60; i++) {
    const { sparql, of } = number(dice.between(0, 2));
    const query = `SELECT ?group (SUM(${sparql}) AS ?sum) { ${WHERE} } GROUP BY ?group`;
    for (const { group, sum } of answer(snapshot, query)) {
      const terms = PAIRS.filter((_, i) => `"${i % 200}"` === group).map(of);
      if (terms.includes(undefined)) assert.equal(sum, undefined, query);
      if (!terms.every(isExact)) continue;
      const wanted = terms.reduce((a, b) => a && call('+', [a, b]), typed.integer(0));
      assert.equal(sum, wanted, `${sparql}: ${terms}`);
      compared++;
    }
  }
  assert.ok(compared > 1000);
});
