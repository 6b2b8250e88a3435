import { INTEGER_RANGES } from '#dist/rdf/integer.js';
import { MOMENT_TYPES } from '#dist/rdf/moment.js';
import { test } from 'node:test';
import {
  ILL_TYPED,
  LONG_NUMBERS,
  NUMBERS,
  NUMERALS,
  RANGE_ENDS,
  STRINGS,
  TEMPORALS,
} from '../../support/edge-terms.js';
import { Dice } from '../../support/random-query-data.js';
import { SAMPLE_TERMS, text, typed } from '../../support/sample-values.js';
import { assertAgree, pairsOf } from '../../support/spark-expressions.js';

const FEW = [...SAMPLE_TERMS, undefined];
const ALL = [...FEW, ...STRINGS, ...NUMBERS, ...TEMPORALS, ...ILL_TYPED, ...NUMERALS];
const COMPARISONS = ['=', '!=', '<', '>', '<=', '>='];

const calls = (names, operands = '?a') => names.split(' ').map((name) => `${name}(${operands})`);
const infix = (operators, a = '?a', b = '?b') => operators.map((name) => `${a} ${name} ${b}`);

test('functions on terms', () =>
  assertAgree(calls('isIRI isBlank isLiteral isNumeric STR LANG DATATYPE BOUND !'), [
    ...ALL,
    ...LONG_NUMBERS,
    ...RANGE_ENDS,
    ...['1e23', '-9.9e34', '9223372036854775808'].map(typed.double),
  ]));

test('comparisons of two variables', async () => {
  await assertAgree([...infix(COMPARISONS), 'sameTerm(?a, ?b)'], pairsOf(FEW));
  const kinds = [[...NUMBERS, ...LONG_NUMBERS], TEMPORALS, [...STRINGS, ...ILL_TYPED]];
  const pairs = kinds.flatMap((terms) => pairsOf(terms, [...terms, ...FEW]));
  await assertAgree(infix(['=', '<']), pairs);
});

test('comparisons with constants', async () => {
  const constants = [
    ...[':a', '"a"', '"a"@en', 'true', '1', '0.1', '-2.5', '1e0', '9007199254740993', '"a"^^:type'],
    ...[typed.float('0.1'), typed.double('NaN'), LONG_NUMBERS[6], typed.integer('one')],
    ...[typed.dateTime('2020-02-29T12:00:00.5Z'), typed.date('2020-02-29'), typed.gYear('2020')],
    ...['2000-01-01T00:00:00', '1999-12-31T24:00:00', '2020-02-29T12:00:00Z'].map(typed.dateTime),
    typed.date('2020-02-28-10:00'),
    ...[typed.duration('P1M'), typed.dayTimeDuration('-PT1.5S')],
  ];
  const expressions = constants.flatMap((constant) => [`?a = ${constant}`, `${constant} <= ?a`]);
  await assertAgree(expressions, [...ALL, ...LONG_NUMBERS]);
});

test('comparisons of computed values', () => {
  const computed = ['STR(?a)', 'STRLEN(?a)', 'isIRI(?a)', '-?a', 'UCASE(?a)', 'DATATYPE(?a)'];
  const mixed = ['STR(?a) < STR(?b)', 'STRLEN(?a) = +?b', 'isIRI(?a) < isIRI(?b)', 'STR(?a) = +?b'];
  return assertAgree([...computed.flatMap((a) => infix(['=', '>'], a)), ...mixed], pairsOf(FEW));
});

test('IN and NOT IN', () => {
  const lists = [
    ':a, "a", "a"@en',
    ':a, :b',
    '1, 2.5, "0.1"^^xsd:float, true',
    '"2020-03-09"^^xsd:date, "2020-02-29Z"^^xsd:date, "P1D"^^xsd:duration, "P1Y"^^xsd:duration',
    '"a"^^:type, "b"^^:type, 2',
    '',
  ];
  const others = ['?a NOT IN (1, "a")', 'STRLEN(?a) IN (1, 2.0)', 'STR(?a) IN ("a", 1, "1")'];
  return assertAgree([...lists.map((list) => `?a IN (${list})`), ...others], ALL);
});

test('logic and the other forms', () =>
  assertAgree(
    [
      ...infix(['&&', '||']),
      ...['IF(?a, ?b, 1)', 'IF(?a, "x", STR(?b))', 'IF(?a, isIRI(?b), !?b)', 'IF(1/0, ?a, ?b)'],
      ...['COALESCE(?a, ?b)', 'COALESCE(1/0, LANG(?a), "x")', 'COALESCE()', '!(-?a)', '!STR(?a)'],
    ],
    pairsOf(FEW),
  ));

test('arithmetic', async () => {
  // Such a number would make a duration too long for Spark.
  const isExtreme = (term) => Math.abs(Math.log10(Math.abs(Number(term?.split('"')[1]) || 1))) > 9;
  const pairs = pairsOf([...FEW, ...NUMBERS]).filter(
    (pair) => !(pair.some(isExtreme) && pair.some((term) => term?.endsWith('uration>'))),
  );
  await assertAgree(infix(['+', '-', '*', '/']), pairs);
  await assertAgree(
    [...calls('+ - ABS CEIL FLOOR ROUND'), 'STR(ROUND(?a))', 'STR(+CEIL(?a))'],
    ALL,
  );
});

test('quotients of long numbers have every digit', () => {
  const dice = new Dice(1);
  const digits = (most) => dice.several(1, most, () => dice.pick([...'0123456789990'])).join('');
  const number = (most) => typed.decimal(`${dice.pick(['', '-'])}${digits(most)}.${digits(most)}`);
  const rows = Array.from({ length: 2000 }, () => [number(40), number(dice.pick([1, 4, 18]))]);
  return assertAgree(['?a / ?b'], rows);
});

test('floats and doubles are written with the fewest digits', () => {
  const dice = new Dice(2);
  const numbers = [
    ...Array.from({ length: 2098 }, (_, i) => 2 ** (i - 1074)),
    ...Array.from({ length: 3000 }, () => (dice.next() / 3) * 10 ** dice.between(16, 27)),
    ...Array.from({ length: 600 }, (_, i) => Number(`${dice.between(1, 9)}e${i - 300}`)),
    ...Array.from({ length: 6000 }, () => (dice.next() / 3) * 10 ** dice.between(-40, 40)),
  ];
  return assertAgree(['+?a', 'xsd:float(?a)'], numbers.map(typed.double));
});

test('functions on one string', () =>
  assertAgree(
    calls('STRLEN UCASE LCASE ENCODE_FOR_URI MD5 SHA1 SHA256 SHA384 SHA512 CONCAT'),
    ALL,
  ));

test('functions on two strings', () => {
  const names = 'STRSTARTS STRENDS CONTAINS STRBEFORE STRAFTER CONCAT LANGMATCHES STRLANG STRDT';
  const types = ['string', 'integer'].map((name) => `<http://www.w3.org/2001/XMLSchema#${name}>`);
  const langString = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>';
  const terms = [...STRINGS, ...types, langString, typed.integer(1), undefined];
  const withConstants = ['?a, "b"', '?a, "b"@en', '"abc"@en, ?b', 'STR(?a), ?b'].flatMap(
    (operands) => calls('STRAFTER CONCAT', operands),
  );
  return assertAgree([...calls(names, '?a, ?b'), ...withConstants], pairsOf(terms));
});

test('SUBSTR', () => {
  const bounds = [
    ...['-1', '0', '1', '2', '9', '99999999999'].map(typed.integer),
    ...['1.5', '-0.5', 'INF', '-INF', 'NaN'].map(typed.double),
    ...[text('1'), undefined],
  ];
  const sources = [text('a😀\ncd'), text('abc', 'en'), typed.integer(123)];
  const rows = sources.flatMap((source) => pairsOf(bounds).map((pair) => [source, ...pair]));
  return assertAgree(
    ['SUBSTR(?a, ?b)', 'SUBSTR(?a, ?b, ?c)', 'SUBSTR(?a, 2, STRLEN(?a) - 2)'],
    rows,
  );
});

test('IRI resolves references', () => {
  const references = `x ./x ../x ../../../x /x /a/./b/../c //host //host/../x?q ?q #f x?a/../b#c/./d
    . .. x/. x/.. a//../b .x ..x mailto:x http://x/../y 1a:b é <x>`.split(/\s+/);
  return assertAgree(['IRI(?a)', 'IRI(STR(?a))'], [...references.map((it) => text(it)), ...ALL]);
});

test('functions on dates', () =>
  assertAgree(calls('YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ'), ALL));

test('casts', async () => {
  const casts = (names) => names.map((name) => `xsd:${name}(?a)`);
  const basic = casts(['string', 'boolean', 'decimal', 'float', 'double']);
  await assertAgree(
    [...basic, 'xsd:string(-?a)', 'xsd:decimal(STR(?a))'],
    [...ALL, ...LONG_NUMBERS],
  );
  await assertAgree(
    casts([...MOMENT_TYPES, 'duration', 'dayTimeDuration', 'yearMonthDuration']),
    ALL,
  );
  const integers = [...INTEGER_RANGES.keys()].map((datatype) => `<${datatype}>(?a)`);
  await assertAgree(integers, [
    ...ALL.filter((term) => term !== typed.float('3.4e38')),
    ...RANGE_ENDS,
    ...['1e23', '-9.9e34', '9223372036854775808'].map(typed.double),
  ]);
});

/** Mostly well-typed, so that errors do not swallow the whole. Products and quotients stay short. */
function randomExpression(dice, type, depth) {
  const of = (inner) => randomExpression(dice, dice.chance(0.9) ? inner : 'term', depth - 1);
  const templates = {
    number: `N + N|N - N|N * 2|N / 4|-N|ABS(N)|ROUND(N)|STRLEN(S)|xsd:double(T)|xsd:decimal(S)|IF(B, N, N)|COALESCE(N, N)`,
    string: `STR(T)|UCASE(S)|CONCAT(S, S)|SUBSTR(S, N)|STRAFTER(S, S)|LANG(T)|xsd:string(N)|STRLANG(S, "en")|REPLACE(S, "a|1", "$0$0")|IF(B, S, S)`,
    boolean: `T = T|N < N|S >= S|N != N|B && B|!B|CONTAINS(S, S)|isNumeric(T)|sameTerm(T, T)|N IN (1, 2)|REGEX(S, "^.b")`,
  };
  const leaves = { number: ['?a', '?a', '2', '1.5'], string: ['?b', '?b', '"a"'], boolean: ['?c'] };
  if (type === 'term')
    return dice.chance(0.3) ? '?c' : randomExpression(dice, dice.pick(Object.keys(leaves)), depth);
  if (depth === 0) return dice.pick(leaves[type]);
  const types = { N: 'number', S: 'string', B: 'boolean', T: 'term' };
  const template = dice.pick(templates[type].split(/\|(?!1)/));
  return template.replace(/\b[NSBT]\b/g, (letter) => `(${of(types[letter])})`);
}

test('nested random expressions', async () => {
  const dice = new Dice(3);
  const numbers = SAMPLE_TERMS.filter((term) => /#(integer|decimal|float|double)>/.test(term));
  const row = () => [dice.pick(numbers), dice.pick(STRINGS), dice.pick(FEW)];
  const rows = Array.from({ length: 200 }, row);
  for (let round = 0; round < 6; round++)
    await assertAgree(
      dice.several(12, 12, () => randomExpression(dice, 'term', 3)),
      rows,
    );
});

test('a long chain of operators', () =>
  assertAgree([Array(40).fill('?a').join(' - ')], [typed.integer(3), typed.decimal('0.5')]));
