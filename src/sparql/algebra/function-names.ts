/** The other names by which functions and aggregates are called. */
import { AFN, AGG, FN } from '../../rdf/vocabulary.js';
import type { Expression, Statistic } from './algebra.js';
import { call } from './build.js';

export interface Synonym {
  arity: [min: number, max: number];
  translate(operands: Expression[]): Expression;
}

const same = (name: string, least: number, most = least): Synonym => ({
  arity: [least, most],
  translate: (operands) => call(name, ...operands),
});

const XPATH: Record<string, Synonym> = {
  abs: same('abs', 1),
  ceiling: same('ceil', 1),
  floor: same('floor', 1),
  round: {
    arity: [1, 2],
    translate: (operands) => call(operands.length === 1 ? 'round' : `${FN}round`, ...operands),
  },
  not: same('!', 1),
  boolean: { arity: [1, 1], translate: ([operand]) => call('!', call('!', operand)) },
  string: same('str', 1),
  'string-length': same('strlen', 1),
  substring: same('substr', 2, 3),
  'upper-case': same('ucase', 1),
  'lower-case': same('lcase', 1),
  'starts-with': same('strstarts', 2),
  'ends-with': same('strends', 2),
  contains: same('contains', 2),
  'substring-before': same('strbefore', 2),
  'substring-after': same('strafter', 2),
  'encode-for-uri': same('encode_for_uri', 1),
  // Unlike CONCAT, it takes any literal.
  concat: {
    arity: [0, Infinity],
    translate: (operands) => call('concat', ...operands.map((operand) => call('str', operand))),
  },
  matches: same('regex', 2, 3),
  replace: same('replace', 3, 4),
  'current-dateTime': same('now', 0),
};

const [DATE_FIELDS, TIME_FIELDS] = [
  ['year', 'month', 'day'],
  ['hours', 'minutes', 'seconds'],
];
const FIELDS = { dateTime: [...DATE_FIELDS, ...TIME_FIELDS], date: DATE_FIELDS, time: TIME_FIELDS };
for (const [type, fields] of Object.entries(FIELDS)) {
  for (const field of [...fields, 'timezone']) XPATH[`${field}-from-${type}`] = same(field, 1);
  XPATH[`adjust-${type}-to-timezone`] = same('adjust', 1, 2);
}

/** By bare IRI. As they become built-in functions, they get those functions' shortcuts, and run on Spark. */
export const FUNCTION_SYNONYMS = new Map<string, Synonym>([
  ...Object.entries(XPATH).map(([name, synonym]) => [FN + name, synonym] as const),
  [`${AFN}now`, same('now', 0)],
  [
    `${AFN}sha1sum`,
    { arity: [1, 1], translate: ([operand]) => call('sha1', call('str', operand)) },
  ],
]);

const SPREADS = Object.entries<Statistic>({
  stdev: 'stdev_samp',
  stdev_samp: 'stdev_samp',
  stdev_pop: 'stdev_pop',
  variance: 'var_samp',
  var_samp: 'var_samp',
  var_pop: 'var_pop',
});

/** By keyword in lower case, or by the bare IRIs that Jena has for it. */
export const STATISTICS = new Map<string, Statistic | 'median'>([
  ['median', 'median'],
  ['percentile_cont', 'percentile_cont'],
  ['percentile_disc', 'percentile_disc'],
  ...['', AGG, AFN].flatMap((namespace) =>
    SPREADS.map(([name, statistic]) => [namespace + name, statistic] as const),
  ),
]);
