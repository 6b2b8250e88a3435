import { DataFactory } from 'n3';
import assert from 'node:assert/strict';
import { isomorphic } from 'rdf-isomorphic';

const { blankNode, literal, namedNode, quad } = DataFactory;

/** The blank nodes of a term, also inside a triple term. Literals are matched too, so as to be passed over. */
const TOKEN = /"(?:[^"\\]|\\.)*"|(?<=^| )_:\S+/gs;
const isBlank = (token) => token.startsWith('_:');
const blanksOf = (term) => (term.includes('_:') ? (term.match(TOKEN) ?? []).filter(isBlank) : []);
const unlabelled = (term) =>
  term.includes('_:') ? term.replace(TOKEN, (token) => (isBlank(token) ? '_' : token)) : term;

export function lineOfRow(row) {
  const cells = Object.entries(row).map(([name, term]) => `${name}=${unlabelled(term)}`);
  return cells.sort().join(' ');
}

/** Each row that has a blank node, as a node of a graph. */
function graphOf(rows) {
  return rows
    .filter((row) => Object.values(row).some((term) => blanksOf(term).length > 0))
    .flatMap((row, i) => [
      quad(blankNode(`row ${i}`), namedNode('is:'), literal(lineOfRow(row))),
      ...Object.entries(row).flatMap(([name, term]) =>
        blanksOf(term).map((blank, at) =>
          quad(blankNode(`row ${i}`), namedNode(`${name} ${at}`), blankNode(blank.slice(2))),
        ),
      ),
    ]);
}

/** Rows of canonical terms must be the same multiset, or list, but for the labels of blank nodes. */
export function assertSameRows(actual, expected, { ordered = false } = {}) {
  const lines = (rows) => (ordered ? rows.map(lineOfRow) : rows.map(lineOfRow).sort());
  assert.deepEqual(lines(actual), lines(expected));
  assert.ok(isomorphic(graphOf(actual), graphOf(expected)), 'blank nodes are shared differently');
}
