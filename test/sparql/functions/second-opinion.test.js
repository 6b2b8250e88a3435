import assert from 'node:assert/strict';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { valueOf } from '#dist/rdf/value.js';
import { orderValues } from '#dist/sparql/functions/compare.js';
import { call, SAMPLE_TERMS } from '../../support/sample-values.js';
import { iri, literal, XSD } from '../../support/terms.js';

const casts = (names) => names.split(' ').map((name) => XSD + name);
const isOperator = (name) => !/^\w/.test(name);

/**
 * Functions, and the operands to leave out because Oxigraph departs from the specification there or
 * makes another choice than docs/functions.md.
 */
const UNARY = [
  [
    'abs ceil floor lang isiri isblank isliteral isnumeric strlen ucase lcase encode_for_uri'.split(
      ' ',
    ),
  ],
  ['md5 sha1 sha256 sha384 sha512 year month day hours minutes seconds timezone tz'.split(' ')],
  [casts('dateTime date time gYear gYearMonth gMonthDay duration')],
  // It does not trim white space before a cast.
  [casts('boolean integer float double'), /" 1 "/],
  // It rounds negative halves away from zero.
  [['round'], /-2\.5.*float/],
];
const BINARY = [
  ['contains strstarts strends strbefore strafter concat langmatches'.split(' ')],
  // It calls dates with and without a zone unequal.
  [['=', '!='], /"2020-02-29"/],
  // It orders any term against itself, and has no answer for NaN or booleans.
  [['<', '>='], /example|@|one|NaN|boolean|uration/],
  // It has date arithmetic.
  [['+', '-'], /date|time|uration/],
];

function expressionOf(name, operands) {
  if (isOperator(name)) return operands.join(` ${name} `);
  return `${name.startsWith(XSD) ? iri(name) : name}(${operands.join(', ')})`;
}

function compareWithOxigraph(name, rows) {
  const variables = ['?a', '?b'].slice(0, rows[0].length);
  const values = rows.map((row, index) => `(${index} ${row.join(' ')})`).join(' ');
  const solutions = new oxigraph.Store().query(
    `SELECT ?row (${expressionOf(name, variables)} AS ?result) { VALUES (?row ${variables.join(' ')}) { ${values} } }`,
  );
  assert.equal(solutions.length, rows.length);
  for (const solution of solutions) {
    const row = rows[solution.get('row').value];
    const result = solution.get('result');
    const theirs = result && valueOf(literal(result.value, result.datatype.value, result.language));
    const term = call(name, row);
    const ours = term && valueOf(term);
    const message = `${expressionOf(name, row)} gave ${term}, not ${result}`;
    assert.ok(ours?.kind === theirs?.kind && orderValues(ours, theirs) === 0, message);
  }
}

for (const group of [...UNARY, ...BINARY]) {
  const [names, leftOut] = group;
  const terms = SAMPLE_TERMS.filter((term) => !leftOut?.test(term));
  const rows = terms.flatMap((a) => (UNARY.includes(group) ? [[a]] : terms.map((b) => [a, b])));
  for (const name of names) {
    test(`${name.replace(XSD, 'xsd:')} agrees with Oxigraph`, () =>
      compareWithOxigraph(name, rows));
  }
}
