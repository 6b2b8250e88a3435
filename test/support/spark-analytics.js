/** Holds the analytics on Spark to the embedded engine. */
import assert from 'node:assert/strict';
import { readQuads } from '#dist/engine/query/read-terms.js';
import { formatDouble } from '#dist/rdf/floating.js';
import { ANALYTICS } from '#dist/spark/analytics/analytics.js';
import { Workspace } from '#dist/spark/workspace.js';
import { checked, EX, lines, load, quadsOf, run } from '../olap/run.js';
import { literalParts } from './terms.js';
import { collect, datasetWith, rowOfQuad } from './library.js';

const ROUNDING = 1e-13;

async function quadsIn(view) {
  const rows = (await collect(readQuads(await view.export()))).map(rowOfQuad);
  return rows.map(({ subject, predicate, object, graph = '' }) => [
    subject,
    predicate,
    object,
    graph,
  ]);
}

/** The lines with their doubles taken out, and those doubles as they are spelled. */
function apart(quads) {
  const rows = quads.map((quad) =>
    quad[2].endsWith('#double>')
      ? [quad.with(2, 'double').join(' '), literalParts(quad[2]).lexical]
      : [quad.join(' '), '0'],
  );
  rows.sort(([a, x], [b, y]) => (a < b ? -1 : a > b ? 1 : x - y));
  return [rows.map(([line]) => line), rows.map(([, value]) => value)];
}

function assertSame(actual, expected, steps, given = new Set()) {
  const [[lines, doubles], [wantedLines, wanted]] = [actual, expected].map(apart);
  assert.deepEqual({ steps, lines }, { steps, lines: wantedLines });
  doubles.forEach((double, i) => {
    const near = Math.abs(double - wanted[i]) < ROUNDING;
    assert.ok(near, `${JSON.stringify(steps)}: ${lines[i]} is ${double}, not ${wanted[i]}`);
    if (double !== '0' && !given.has(double)) assert.equal(double, formatDouble(Number(double)));
  });
}

async function loadBoth(database, quads) {
  const dataset = await datasetWith(database);
  const content = quads.map((quad) => `${quad.join(' ')} .\n`).join('');
  await dataset.load({ content, format: 'nquads' });
  // Blank nodes sort by their labels, so the embedded engine must have those that this load gave.
  const loaded = await quadsIn(dataset);
  return { dataset, loaded, snapshot: load(loaded) };
}

/** Checks what each step would add to `quads`. That takes far fewer statements than a job, which stores it. */
export async function assertSameValues(database, quads, steps) {
  const { dataset, loaded, snapshot } = await loadBoth(database, quads);
  const workspace = new Workspace(database.warehouse, new AbortController().signal);
  const check = async (step) => {
    const [parsed] = checked(snapshot, [step]).steps;
    const { added } = await ANALYTICS[step.operator](parsed, dataset.snapshot, workspace, {
      warn() {},
    });
    const actual = (await workspace.rows(added)).map(({ s, p, o, g }) => [s, p, o, g]);
    const known = new Set(lines(loaded));
    const all = quadsOf(run(snapshot, [step]).snapshot);
    assertSame(
      actual,
      all.filter((quad) => !known.has(quad.join(' '))),
      [step],
    );
  };
  await Promise.all(steps.map(check)).finally(() => workspace.close());
}

/** Loads `quads` and gives a check: that a job leads to the same quads, or the same refusal, on both engines. */
export async function bothEngines(database, quads) {
  const { dataset, loaded, snapshot } = await loadBoth(database, quads);
  return async function agree(...steps) {
    const attempt = () => dataset.transform({ prefixes: { '': EX }, steps });
    let expected;
    try {
      expected = quadsOf(run(snapshot, steps).snapshot);
    } catch ({ code, message }) {
      assert.equal(code, 'invalid', message);
      await assert.rejects(attempt, (error) => {
        assert.equal(error.code, code, error.message);
        assert.equal(withoutStep(error.message), withoutStep(message));
        return true;
      });
      return 'refused';
    }
    const result = await attempt();
    assertSame(await quadsIn(result), expected, steps, new Set(apart(loaded)[1]));
    result.close();
    return 'equal';
  };
}

/** Run without a database, the embedded engine does not name the step of a late refusal. */
const withoutStep = (message) => message.replace(/^Step \d+ \([\w-]+\): /, '');
