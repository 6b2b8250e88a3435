/** Runs a table's own SPARQL here, with and without the union as the default graph, and on Oxigraph. */
import assert from 'node:assert/strict';
import oxigraph from 'oxigraph';
import { collect } from './library.js';

const NUMBER = /#(integer|decimal|double|float)$/;

/** Engines spell numbers and times their own ways. */
function plain(term) {
  if (!term) return null;
  if (term.termType === 'Quad')
    return `<<( ${[term.subject, term.predicate, term.object].map(plain).join(' ')} )>>`;
  if (term.termType !== 'Literal') return term.termType === 'BlankNode' ? '_:' : `<${term.value}>`;
  if (NUMBER.test(term.datatype.value)) return Number(term.value.replace('INF', 'Infinity'));
  // Oxigraph stores a number by its value, so the label of 10.0 is "10" there.
  if (/^\d+\.0$/.test(term.value)) return `"${Number(term.value)}"`;
  return term.datatype.value.endsWith('#dateTime')
    ? `@${Date.parse(term.value)}`
    : `"${term.value}"${term.language}`;
}

const isClose = (a, b) =>
  Object.is(a, b) ||
  (typeof a === 'number' &&
    typeof b === 'number' &&
    Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a)));
const isSameRow = (a, b) => a.every((value, i) => isClose(value, b[i]));

async function rowsOf({ variables, solutions }) {
  return (await collect(solutions)).map((solution) =>
    variables.map((name) => plain(solution[name])),
  );
}

export async function oxigraphCopy(dataset) {
  const store = new oxigraph.Store();

  store.load(await (await dataset.export()).text(), { format: 'application/n-quads' });
  return store;
}

/** Gives the query and the table's rows. Without a `store`, Oxigraph is not asked. */
export async function assertExplained(dataset, request, store) {
  const table = await dataset.table(request);
  const wanted = await rowsOf(table);
  const query = await dataset.explainTable(request);
  const check = (rows, engine) => {
    if (rows.length === wanted.length && rows.every((row, i) => isSameRow(row, wanted[i]))) return;
    assert.deepEqual(
      rows,
      wanted,
      `${engine}: ${JSON.stringify(request)}\n${query}\n${rows.join('\n')}\n\nis not\n\n${wanted.join('\n')}`,
    );
  };
  for (const unionDefaultGraph of [false, true]) {
    const result = await dataset
      .query(query, { unionDefaultGraph })
      .catch((error) => assert.fail(`${error.message}\n${query}`));
    assert.deepEqual(result.variables, table.variables);
    check(await rowsOf(result), unionDefaultGraph ? 'In the union' : 'Quadcube');
  }
  if (store)
    check(
      store.query(query).map((row) => table.variables.map((name) => plain(row.get(name)))),
      'Oxigraph',
    );
  return { query, rows: wanted };
}
