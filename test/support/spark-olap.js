/** Runs jobs on Spark and on the embedded operators, over the same quads, and compares all that comes of them. */
import assert from 'node:assert/strict';
import { describeCube } from '#dist/olap/cube.js';
import { checked, EX, lines, load, quadsOf, run } from '../olap/run.js';

let datasets = 0;

/** Quads are arrays of four terms, with '' for the default graph. */
export function datasetOf(database, quads) {
  return datasetOfText(database, quads.map((quad) => `${quad.join(' ')} .\n`).join(''));
}

export async function datasetOfText(database, content) {
  const dataset = await database.createDataset(`cube${++datasets}`);
  await dataset.load({ content, format: 'nquads' });
  // Generated IRIs follow from the labels that loading has given to blank nodes.
  return { dataset, quads: await exported(dataset) };
}

async function exported(view) {
  const chunks = [];
  for await (const chunk of await view.export()) chunks.push(Buffer.from(chunk));
  const statements = Buffer.concat(chunks).toString().split('\n').filter(Boolean);
  return statements.map((statement) => {
    const [s, p, o, g = ''] = statement.slice(0, -2).match(/<<\(.*\)>>|"(?:\\.|[^"\\])*"\S*|\S+/g);
    return [s, p, o, g];
  });
}

const lacking = (some, others) => {
  const known = new Set(others);
  return some.filter((line) => !known.has(line));
};

/** Examples may differ. A step that is run by itself does not get the warnings that a job adds. */
const warningLines = (warnings) =>
  warnings
    .filter(({ code }) => !['nothing-selected', 'aggregate-of-aggregates'].includes(code))
    .map(({ code, count, message }) => `${code} ${count} ${message}`)
    .sort();

/** The quads after the job and each step's counts and warnings. Throws what the embedded engine refuses. */
export function embeddedOutcome(quads, job) {
  let snapshot = load(quads);
  checked(snapshot, job);
  const warnings = [];
  const counts = job.steps.map((step) => {
    const before = lines(quadsOf(snapshot));
    const outcome = run(snapshot, { ...job, steps: [step] });
    ({ snapshot } = outcome);
    warnings.push(warningLines(outcome.warnings));
    const after = lines(quadsOf(snapshot));
    return { added: lacking(after, before).length, removed: lacking(before, after).length };
  });
  return { quads: quadsOf(snapshot), counts, warnings };
}

/** In `steps`, the empty prefix stands for `EX`. */
export const jobOf = (steps) => ({ prefixes: { '': EX }, steps });

export async function assertSameOutcome({ dataset, quads }, job, label = '') {
  const expected = embeddedOutcome(quads, job);
  const result = await dataset.transform(job);
  const [actual, wanted] = [
    (await exported(result)).map((quad) => quad.join(' ')),
    lines(expected.quads),
  ];
  const counts = result.steps.map(({ added, removed }) => ({ added, removed }));
  const { quads: size, namedGraphs } = result.describe();
  await result.close();
  const about = `${label} ${JSON.stringify(job.steps)}`;
  assert.deepEqual(
    {
      about,
      missing: lacking(wanted, actual),
      extra: lacking(actual, wanted),
      size: actual.length,
      counts,
    },
    { about, missing: [], extra: [], size: wanted.length, counts: expected.counts },
  );
  const warnings = result.steps.map((step) => warningLines(step.warnings));
  assert.deepEqual({ about, warnings }, { about, warnings: expected.warnings });
  const graphs = new Set(expected.quads.map((quad) => quad[3]).filter(Boolean));
  assert.deepEqual([size, namedGraphs], [wanted.length, graphs.size], about);
}

export async function assertSameRefusal({ dataset, quads }, job) {
  let message;
  assert.throws(
    () => run(load(quads), job),
    (error) => ({ message } = error).code === 'invalid',
  );
  await assert.rejects(dataset.transform(job), { code: 'invalid', message });
}

/** The order of cells, members and levels follows from term ids, which each load gives anew. */
function unordered(value) {
  if (Array.isArray(value)) return value.map((item) => JSON.stringify(unordered(item))).sort();
  if (typeof value !== 'object') return value;
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, unordered(value[key])]),
  );
}

export async function assertSameDescription({ dataset, quads }) {
  const page = { offset: 0, limit: 1000 };
  assert.deepEqual(unordered(await dataset.cube(page)), unordered(describeCube(load(quads), page)));
}
