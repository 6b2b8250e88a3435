import { test } from 'node:test';
import { typed } from '../../support/sample-values.js';
import { assertAggregatesAgree, assertAgree, pairsOf } from '../../support/spark-expressions.js';
import { assertSameAnswer, peopleOnSpark } from '../../support/spark-queries.js';
import { assertUpdatesAlike, twins } from '../../support/spark-updates.js';
import { sparkDatabase } from '../../support/spark.js';

const MOMENTS = [
  ...[
    '2024-01-31T23:59:59.75Z',
    '1999-12-31T24:00:00',
    '2023-03-31T01:00:00.125+05:30',
    '-0001-03-01T00:00:00-14:00',
    '1582-10-10T12:00:00',
  ].map(typed.dateTime),
  ...['2024-02-29', '0000-01-01+14:00', '2023-02-30'].map(typed.date),
  ...['00:00:00', '23:30:00.5-01:00'].map(typed.time),
  typed.gYear('2020'),
];
const DURATIONS = [
  ...['P1D', '-PT0.25S', 'PT0S', 'PT5H30M', '-PT14H', 'P400DT1.50S'].map(typed.dayTimeDuration),
  ...['P1M', '-P1Y1M', 'P0M'].map(typed.yearMonthDuration),
  ...['P1MT1H', '-P3M', 'PT1H', 'P'].map(typed.duration),
];
const NUMBERS = [
  ...['0', '-2', '7'].map(typed.integer),
  ...['0.5', '-1.50'].map(typed.decimal),
  ...['0.1', 'INF', 'NaN', '-0'].map(typed.double),
  typed.float('0.1'),
];
const TERMS = [...MOMENTS, ...DURATIONS, ...NUMBERS, '""', '"P1D"', undefined];

for (const expression of ['?a + ?b', '?a - ?b', '?a * ?b', '?a / ?b', 'ADJUST(?a, ?b)'])
  test(`${expression} of dates, durations and numbers`, () =>
    assertAgree([expression], pairsOf(TERMS)));

test('constants and results take part in arithmetic on dates', () =>
  assertAgree(
    [
      '-?a',
      '<http://www.w3.org/2005/xpath-functions#adjust-dateTime-to-timezone>(?a)',
      'YEAR(?a + "P11M"^^xsd:yearMonthDuration)',
      '(?a - "2024-01-01"^^xsd:date) / "P1D"^^xsd:duration + 1',
      'COALESCE(?a * 2 > "P1D"^^xsd:dayTimeDuration, ?a * 2)',
    ],
    TERMS,
  ));

for (const distinct of [false, true])
  test(`SUM and AVG of ${distinct ? 'distinct ' : ''}durations`, () =>
    assertAggregatesAgree(
      ['sum', 'avg'].map((name) => ({ name, distinct })),
      pairsOf([...DURATIONS, typed.integer('1'), undefined]).map(([a, b]) => [a, b, b]),
    ));

const TRIPS = `VALUES (?from ?to) { (1 3) ("2024-02-28"^^xsd:date "2024-03-01"^^xsd:date) }`;

test('a query that meets dates where it expects numbers is run again', async () =>
  assertSameAnswer(
    await peopleOnSpark(),
    `SELECT ?from (SUM(?to - ?from) AS ?length) { ${TRIPS} } GROUP BY ?from`,
  ));

test('so is the pattern of an update', async () =>
  assertUpdatesAlike(
    await twins(await sparkDatabase(), '<urn:s> <urn:p> 1 .'),
    `INSERT { :trip :lasts ?length } WHERE { ${TRIPS} BIND(?to - ?from AS ?length) }`,
  ));
