/** Evaluates expressions on Spark and in the embedded engine, each for many rows in one statement. */
import { aggregateSql } from '#dist/spark/expressions/aggregates.js';
import { termSql } from '#dist/spark/expressions/expressions.js';
import { guessingNumbers } from '#dist/spark/expressions/time/guess.js';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import assert from 'node:assert/strict';
import { answerOf, datasetWith, prefixes, testDatabase } from './library.js';
import { typed } from './sample-values.js';
import { sparkWorkspace } from './spark.js';

export const workspace = await sparkWorkspace();
const embedded = await datasetWith(await testDatabase());

export const NOW = typed.dateTime('2024-02-29T10:11:12.130Z');
const NAMES = ['a', 'b', 'c'];
const BASE = 'BASE <http://example.org/one/two?three>';

const scope = {
  variable: (variable) => variable.slice(1),
  now: NOW,
  solutionId: () => 'i',
};

export const pairsOf = (lefts, rights = lefts) => lefts.flatMap((a) => rights.map((b) => [a, b]));

export function sqlOf(expression, withTemporals = false) {
  const query = `${BASE} SELECT (${expression} AS ?x) {}`;
  return termSql(parseQuery(query, { prefixes }).pattern.input.expression, {
    ...scope,
    withTemporals,
  });
}

/** A row is the terms of ?a, ?b and ?c, or just that of ?a. Undefined is unbound. */
const cellsOf = (row) => NAMES.map((_, column) => [row].flat()[column]);

/** A relation (i, a, b, c). The hint makes Spark run its generated code, as it does on files. */
export async function relationOf(rows) {
  const columns = NAMES.map((name, column) => [name, rows.map((r) => cellsOf(r)[column] ?? null)]);
  const view = await workspace.upload({
    i: rows.map((_, i) => `${i}`),
    ...Object.fromEntries(columns),
  });
  return `(SELECT /*+ COALESCE(1) */ * FROM ${view})`;
}

function valuesOf(rows) {
  const line = (row, i) => [`"${i}"`, ...cellsOf(row).map((term) => term ?? 'UNDEF')].join(' ');
  return `VALUES (?i ?a ?b ?c) { ${rows.map((row, i) => `(${line(row, i)})`).join('\n')} }`;
}

const projection = (expressions) => expressions.map((e, n) => `(${e} AS ?x${n})`).join(' ');
const aliased = (columns) => columns.map((sql, n) => `${sql} AS x${n}`).join(', ');

/** For each row, the term of each expression, or null. */
export async function onSpark(expressions, rows) {
  const from = await relationOf(rows);
  const run = (withTemporals) =>
    workspace.rows(
      `SELECT i, ${aliased(expressions.map((e) => sqlOf(e, withTemporals)))} FROM ${from}`,
    );
  const results = [];
  for (const row of await guessingNumbers(run))
    results[row.i] = expressions.map((_, n) => row[`x${n}`]);
  return results;
}

/** Reports the first few differences of each expression. */
function assertSame(expressions, labels, actual, expected) {
  const differences = expressions.flatMap((expression, n) =>
    labels
      .map((label, i) => [label, actual[i][n], expected[i][n]])
      .filter(([, got, wanted]) => got !== wanted)
      .slice(0, 4)
      .map(([label, got, wanted]) => `${expression} of ${label} is ${got}, not ${wanted}`),
  );
  assert.ok(differences.length === 0, differences.join('\n').replaceAll(prefixes.xsd, ''));
}

export async function assertAgree(expressions, rows) {
  const query = `${BASE} SELECT ?i ${projection(expressions)} { ${valuesOf(rows)} }`;
  const expected = [];
  for (const row of await answerOf(embedded, query))
    expected[JSON.parse(row.i)] = expressions.map((_, n) => row[`x${n}`] ?? null);
  assertSame(expressions, rows, await onSpark(expressions, rows), expected);
}

/** For each group, which is a list of terms, the result of each aggregate. */
export async function aggregatesOnSpark(aggregates, groups) {
  const rows = groups.flatMap((terms, group) => terms.map((term) => [term, `${group}`]));
  const from = await relationOf(rows);
  const run = (withTemporals) => {
    const columns = aggregates.map((aggregate) =>
      aggregateSql({ ...aggregate, withTemporals }, 'a'),
    );
    return workspace.rows(`SELECT b, ${aliased(columns)} FROM ${from} GROUP BY b`);
  };
  const results = [];
  for (const row of await guessingNumbers(run))
    results[row.b] = aggregates.map((_, n) => row[`x${n}`]);
  return results;
}

export async function assertAggregatesAgree(aggregates, groups) {
  const calls = aggregates.map(({ name, distinct }) => `${name}(${distinct ? 'DISTINCT' : ''} ?a)`);
  const rows = groups.flatMap((terms, group) => terms.map((term) => [term, `"${group}"`]));
  const query = `SELECT ?b ${projection(calls)} { ${valuesOf(rows)} } GROUP BY ?b`;
  const expected = [];
  for (const row of await answerOf(embedded, query))
    expected[JSON.parse(row.b)] = calls.map((_, n) => row[`x${n}`] ?? null);
  assertSame(calls, groups, await aggregatesOnSpark(aggregates, groups), expected);
}
