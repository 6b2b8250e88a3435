/** Terms at the edges of their datatypes, on both sides, to go with `SAMPLE_TERMS`. */
import { INTEGER_RANGES } from '#dist/rdf/integer.js';
import { literal } from './terms.js';
import { text, typed } from './sample-values.js';

const words = (list) => list.trim().split(/\s+/);

export const STRINGS = [
  ...['', 'a', 'abc', 'ABC', 'n', 'a\nb', 'a\\nb', '"', 'a"@en', '\t\b\f\r\0\x1f\x7f', "it's ${x}"],
  ...['😀a😀', 'Straße', 'ΟΔΟΣ ΟΔΟΣ', 'İıſK', 'a\u2028"\u0085', "a b+c*~%7E!'()/é", 'null', '[a]'],
  ...['*', 'en', 'EN-gb', 'en-', 'en\n', 'e'],
]
  .map((content) => text(content))
  .concat(
    text('abc', 'en'),
    text('b', 'en'),
    text('', 'en'),
    text('b', 'de'),
    text('a"\\', 'en-gb'),
  );

export const NUMBERS = [
  ...words('+5 -0 007 -1 3 999999999999999 123456789012345678').map(typed.integer),
  ...words('.5 -.5 5. +1.50 -0.0 0.05 -1.5 2.4999 -2.51 99.99 0.000001 100 1.0000000000000001').map(
    typed.decimal,
  ),
  ...words('1e-45 3.4e38 1e39 1e-6 0.5 -0 +INF 123456.7 1e-50').map(typed.float),
  ...words('-0.5 -1.5 0.49999999999999994 1E6 999999.5 1e-6 9e-7 .5e1 5.E-1 4.9e-324 1e400').map(
    typed.double,
  ),
];

/** Too long for arithmetic, but not for anything else. */
export const LONG_NUMBERS = [
  ...['', '-'].flatMap((sign) => [0, 1].map((n) => typed.integer(`${sign}1${'0'.repeat(60)}${n}`))),
  ...['', '-'].flatMap((sign) =>
    [1, 2].map((n) => typed.decimal(`${sign}0.1${'0'.repeat(60)}${n}`)),
  ),
  typed.integer('9'.repeat(400)),
  typed.decimal(`0.${'0'.repeat(400)}1`),
];

export const RANGE_ENDS = [...INTEGER_RANGES].flatMap(([datatype, range]) =>
  range
    .filter((end) => Math.abs(Number(end)) !== Infinity)
    .flatMap((end) => [-10n, -1n, 0n, 1n, 10n].map((step) => String(BigInt(end) + step)))
    .flatMap((numeral) => [numeral, numeral.replace(/^-?/, (sign) => `${sign || '+'}00`)])
    .concat('-0')
    .map((numeral) => literal(numeral, datatype)),
);

const TEMPORAL_FORMS = {
  dateTime: `2000-02-29T00:00:00 1900-02-29T00:00:00 2021-02-28T24:00:00.00+14:00 2021-01-01T24:00:01
    0000-01-01T00:00:00-00:00 -0000-12-31T23:59:59.9990Z 12345-06-07T08:09:00.05-00:30
    02020-01-01T00:00:00 2020-01-01T00:00:00+14:01 2020-02-29T12:00:00.000000000000001Z`,
  dateTimeStamp: '2020-02-29T12:00:00Z 2020-02-29T12:00:00',
  date: `2020-02-29+14:00 2020-02-28-10:00 2020-02-28-09:59 2021-02-29 2020-04-31 -0004-02-29
    2016-02-29 2010-02-29 1582-10-10 2020-02-30`,
  time: '24:00:00 00:00:00 12:00:00Z 23:30:00.50-05:00 12:60:00',
  gYearMonth: '2020-05 2020-05-05:00 2020-13',
  gYear: '2020-05:00 -0001 2020Z 20',
  gMonthDay: '--02-29 --05-05-05:00 --02-30',
  gMonth: '--05 --05-05:00',
  gDay: '---05 ---31Z ---32',
  duration: 'P1M P30D -P1M1D -P0D P1Y2M3DT4H5M6.70S PT0.05S P PT P1DT P1.5D PT100M -P1M -PT1.25S',
  dayTimeDuration: 'PT86400.0S P1M PT0S PT1M',
  yearMonthDuration: 'P13M -P0Y P1D',
};

export const TEMPORALS = Object.entries(TEMPORAL_FORMS).flatMap(([type, forms]) =>
  words(forms).map(typed[type]),
);

export const ILL_TYPED = [
  ...['1.0', '', ' 1', '1\n', '١'].map(typed.integer),
  ...['.', '1e0'].map(typed.decimal),
  ...['inf', 'Infinity', '1d', '0x1p1', '-NaN'].map(typed.double),
  typed.boolean('TRUE'),
  literal(typed.integer(1), 'http://example.org/type'),
];

/** Strings that a cast may read. */
export const NUMERALS = [
  ...words('0 -0 +33 1.50 -1e3 INF NaN false 300 -129 12:00:00 2020 --05 P1Y PT36H P1Y1D'),
  ...['\t\n 12\r ', '1 2', '2020-02-29+00:00', '1999-12-31T24:00:00', '1\\n', typed.integer(1)],
].map((content) => text(content));
