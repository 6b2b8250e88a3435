/** Holds a cube on Spark to the tables that the embedded engine gives for the same quads. */
import assert from 'node:assert/strict';
import { collect, EX, rowOf, testDatabase } from './library.js';
import { sparkDatabase } from './spark.js';

let datasets = 0;

const databases = { embedded: await testDatabase(), spark: await sparkDatabase() };
export const { embedded: embeddedDatabase, spark: sparkTables } = databases;

/** `{ embedded, spark }`: a view of `embeddedDatabase`, and a dataset on Spark with its export. */
export async function onBoth(embedded) {
  const spark = await databases.spark.createDataset(`tables${++datasets}`);
  const content = await (await embedded.export({ format: 'trig' })).text();
  await spark.load({ content, format: 'trig' });
  return { embedded, spark };
}

/** Runs the steps on both, and compares their counts and warnings. */
export async function afterBoth(both, ...steps) {
  const [into, results, reports] = [`tables${++datasets}`, {}, {}];
  for (const [name, dataset] of Object.entries(both)) {
    const result = await dataset.transform({ prefixes: { '': EX }, steps }, { into });
    reports[name] = result.steps.map((step) => [
      step.added,
      step.removed,
      warningsOf(step.warnings ?? []),
    ]);
    results[name] = databases[name].dataset(into);
    result.close();
  }
  assert.deepEqual(reports.spark, reports.embedded, JSON.stringify(steps));
  return results;
}

/** Examples may differ. */
const warningsOf = (warnings) =>
  warnings.map(({ code, count, message }) => `${code} ${count} ${message}`).sort();

/** Each load puts its document's number before a blank node's label. */
const withFirstLabels = (row) =>
  Object.fromEntries(
    Object.entries(row).map(([name, term]) => [name, term.replace(/^_:(d\d+_)+/, '_:')]),
  );

async function outcomeOf(view, request) {
  try {
    const { variables, solutions, warnings } = await view.table(request);
    const rows = (await collect(solutions)).map(rowOf).map(withFirstLabels);
    return { variables, rows, warnings: warningsOf(warnings) };
  } catch (error) {
    if (error.code !== 'invalid') throw error;
    return { refusal: error.message };
  }
}

const doubleIn = (term) => Number(/^"(.*)"\^\^<.*#double>$/.exec(term)?.[1]);

/** Terms, their order, warnings and refusals must be the same, but for the last digits of a double. */
export async function assertSameTable({ embedded, spark }, request, label = '') {
  const about = `${label} ${JSON.stringify(request)}`;
  const wanted = await outcomeOf(embedded, request);
  const actual = await outcomeOf(spark, request).catch((error) => {
    throw new Error(`${about}: ${error.message}`, { cause: error });
  });
  actual.rows?.forEach((row, i) => {
    for (const [name, term] of Object.entries(row)) {
      const [own, other] = [term, wanted.rows?.[i]?.[name]].map(doubleIn);
      if (Math.abs(own - other) <= 1e-9 * Math.abs(other) + 1e-11) row[name] = wanted.rows[i][name];
    }
  });
  assert.deepEqual({ about, ...actual }, { about, ...wanted });
  return wanted;
}

/** Rows that tie in a double, but for its last digits, may come in either order. So none is ordered by one. */
export function withoutFloatingOrder({ order, ...request }, { measures }) {
  const isFloating = (entry) => {
    const name = entry.replace('-', '');
    const measure = measures[name] ?? request.measures.find((own) => own.name === name);
    return /weight|stddev/.test(JSON.stringify(measure ?? ''));
  };
  return { ...request, order: order?.filter((entry) => !isFloating(entry)) };
}
