import { DataFactory } from 'n3';
import assert from 'node:assert/strict';
import { isomorphic } from 'rdf-isomorphic';
import { toRdfjs } from './terms.js';

const { blankNode, literal, namedNode, quad } = DataFactory;
const isBlank = (term) => term.startsWith('_:');

export function lineOfRow(row) {
  const cells = Object.entries(row).map(([name, term]) => `${name}=${isBlank(term) ? '_' : term}`);
  return cells.sort().join(' ');
}

/** Each row that has a blank node, as a node of a graph. */
function graphOf(rows) {
  return rows
    .filter((row) => Object.values(row).some(isBlank))
    .flatMap((row, i) => [
      quad(blankNode(`row ${i}`), namedNode('is:'), literal(lineOfRow(row))),
      ...Object.entries(row)
        .filter(([, term]) => isBlank(term))
        .map(([name, term]) => quad(blankNode(`row ${i}`), namedNode(name), toRdfjs(term))),
    ]);
}

/** Rows of canonical terms must be the same multiset, or list, but for the labels of blank nodes. */
export function assertSameRows(actual, expected, { ordered = false } = {}) {
  const lines = (rows) => (ordered ? rows.map(lineOfRow) : rows.map(lineOfRow).sort());
  assert.deepEqual(lines(actual), lines(expected));
  assert.ok(isomorphic(graphOf(actual), graphOf(expected)), 'blank nodes are shared differently');
}
