import { termOf, valueOf } from '#dist/rdf/value.js';
import { createFunctionContext, findFunction } from '#dist/sparql/functions/functions.js';
import { literal, XSD } from './terms.js';

/** `typed.short('01')` is the term `"01"^^xsd:short`. */
export const typed = new Proxy(
  {},
  { get: (_, name) => (lexical) => literal(String(lexical), XSD + name) },
);

export const text = (lexical, language) => literal(lexical, undefined, language);

/** Applies a function to terms. An expression error is undefined. */
export function call(name, operands, context = createFunctionContext()) {
  const result = findFunction(name).apply(operands.map(valueOf), context);
  return result && termOf(result);
}

/** Terms of every kind, crowded around the places where values meet. */
export const SAMPLE_TERMS = [
  '<http://example.org/a>',
  '<http://example.org/a/b>',
  ...['', 'a', 'ab', 'B', ' 1 ', '1', '1.5', '1e2', 'true', '\uffff', '😀b', 'a"\n'].map((s) =>
    text(s),
  ),
  text('2020-02-29T12:00:00Z'),
  text('a', 'en'),
  text('ab', 'en'),
  text('a', 'de'),
  literal('a', 'http://example.org/type'),
  literal('b', 'http://example.org/type'),
  typed.integer('one'),
  ...['true', 'false', '1'].map(typed.boolean),
  ...['0', '1', '01', '2', '-7', '16777217', '9007199254740993'].map(typed.integer),
  typed.short('2'),
  ...['0.0', '0.1', '1.0', '2.5', '-2.5', '-0.75'].map(typed.decimal),
  ...['0.1', '1', '16777216', '-2.5', 'NaN'].map(typed.float),
  ...['0', '-0', '0.1', '1e0', '2.5', '9007199254740992', 'INF', '-INF', 'NaN'].map(typed.double),
  ...[
    '2020-02-29T12:00:00Z',
    '2020-02-29T13:30:00.00+01:30',
    '2020-02-29T12:00:00.5Z',
    '1999-12-31T24:00:00',
    '2000-01-01T00:00:00',
    '-0044-03-15T11:59:01-08:00',
  ].map(typed.dateTime),
  ...['2020-02-29', '2020-02-29Z', '2020-03-02-05:00'].map(typed.date),
  typed.time('12:00:00'),
  typed.gYear('2020'),
  ...['P1D', 'PT24H', '-PT1.5S'].map(typed.dayTimeDuration),
  typed.yearMonthDuration('P1Y'),
  typed.duration('P12M'),
];
