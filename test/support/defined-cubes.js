/** Small defined cubes, and their tables as lines. */
import assert from 'node:assert/strict';
import { collect, EX } from './library.js';
import { rowsOf } from './same-table.js';

const HEAD = `PREFIX : <${EX}> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>`;

let datasets = 0;

/**
 * `data` is TriG whose facts are of the class `:Sale`, or tables by their names, of which the first
 * has the facts. The dataset gets the load's `warnings`.
 */
export async function definedCube(database, data, definition, options) {
  const dataset = await database.createDataset(`defined${++datasets}`);
  const isRdf = typeof data === 'string';
  const sources = isRdf
    ? { content: HEAD + data, format: 'trig' }
    : Object.entries(data).map(([name, content]) => ({ name: `${name}.csv`, content }));
  const cube = {
    base: EX,
    facts: isRdf ? { class: ':Sale' } : Object.keys(data)[0],
    ...definition,
  };
  const { warnings } = await dataset.load(sources, { cube, ...options });
  return Object.assign(dataset, { warnings });
}

/** The result of these steps as a new dataset, with their `warnings`. */
export async function afterSteps(database, dataset, ...steps) {
  const into = `defined${++datasets}`;
  const result = await dataset.transform({ prefixes: { '': EX }, steps }, { into });
  return Object.assign(database.dataset(into), {
    warnings: result.steps.flatMap(({ warnings = [] }) => warnings),
  });
}

/** In their order, with `-` for unbound. */
export async function tableLines(view, request) {
  const rows = await rowsOf(view, request);
  return rows.map((row) => row.map((text) => text?.replace(EX, ':') ?? '-').join(' '));
}

export async function tableWarnings(view, request) {
  const { solutions, warnings } = await view.table(request);
  await collect(solutions);
  return warningLines({ warnings });
}

export const warningLines = ({ warnings = [] }) =>
  warnings.map(({ code, count }) => `${code} ${count}`);

export const refused = (promise, message) => assert.rejects(promise, { code: 'invalid', message });
