/** The library as its users see it, with results as canonical N-Triples terms. */
import { openDatabase } from '#dist/index.js';
import { after } from 'node:test';
import { fromRdfjs } from './terms.js';

export const EX = 'http://example.org/';
export const prefixes = { '': EX, xsd: 'http://www.w3.org/2001/XMLSchema#' };

/** Closed after the last test of the file. */
export async function testDatabase(options = {}) {
  const database = await openDatabase({ workers: 1, ...options });
  after(() => database.close());
  return database;
}

let datasets = 0;

/** `trig` may use `prefixes`. */
export async function datasetWith(database, trig = '') {
  const dataset = await database.createDataset(`test${++datasets}`);
  const head = Object.entries(prefixes).map(([name, iri]) => `PREFIX ${name}: <${iri}>\n`);
  if (trig) await dataset.load({ content: head.join('') + trig, format: 'trig' });
  return dataset;
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const rowOf = (solution) =>
  Object.fromEntries(Object.entries(solution).map(([name, term]) => [name, fromRdfjs(term)]));

export function rowOfQuad({ subject, predicate, object, graph }) {
  return rowOf({ subject, predicate, object, ...(graph.termType !== 'DefaultGraph' && { graph }) });
}

/** A boolean, or rows: by variable name, or as `{ subject, predicate, object }`. */
export async function answerOf(dataset, query, options) {
  const result = await dataset.query(query, { prefixes, ...options });
  if (result.form === 'ask') return result.answer;
  if (result.form === 'select') return (await collect(result.solutions)).map(rowOf);
  return (await collect(result.quads)).map(rowOfQuad);
}

const abbreviate = (term) =>
  term
    .replace(/^"(-?\d+)"\^\^<.*#integer>$/, '$1')
    .replace(/<http:\/\/example\.org\/(.*)>/, ':$1')
    .replace(/<http:\/\/www\.w3\.org\/2001\/XMLSchema#(.*)>/, 'xsd:$1');

/** Each row as a line of Turtle terms, sorted: `[':a 1', ':b "x"']`. Unbound is left out. */
export async function linesOf(dataset, query, options) {
  const rows = await answerOf(dataset, query, options);
  return rows.map((row) => Object.values(row).map(abbreviate).join(' ')).sort();
}
