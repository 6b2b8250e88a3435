/**
 * `sameAnswers(expected, actual)` tells whether an engine's answer is one that `evaluate` allows.
 * `actual` is a boolean for ASK, and otherwise an array of rows in the engine's order, with terms
 * as canonical N-Triples strings: `{ name: term }` for SELECT, where unbound is absent, null or
 * undefined, and `{ subject, predicate, object }` for CONSTRUCT.
 *
 * Blank nodes may have other labels. Every renaming is tried, so there must be few of them.
 */
import { keyOf } from './expressions.js';
import { valueOf } from './terms.js';

/** Also inside a triple term. No random literal looks like one. */
const BLANK_NODE = /(?<=^| )_:\S+/g;

function blankNodesOf(rows) {
  return [...new Set(rows.flatMap(Object.values).flatMap((term) => term?.match(BLANK_NODE) ?? []))];
}

function* permutations(items) {
  if (items.length === 0) yield [];
  for (const [i, first] of items.entries()) {
    for (const rest of permutations(items.toSpliced(i, 1))) yield [first, ...rest];
  }
}

/** Six digits, because an average may be a float. */
function byValue(term) {
  const { kind, type, value } = valueOf(term);
  return kind === 'number' ? `${type} ${value.toPrecision(6)}` : term;
}

function fingerprint(rows, { runs = [rows.length], computed = [] }, renaming = new Map()) {
  const keys = rows.map((row) => {
    const cells = Object.entries(row)
      .filter(([, term]) => term)
      .map(([name, t]) => [
        name,
        computed.includes(name)
          ? byValue(t)
          : t.replace(BLANK_NODE, (label) => renaming.get(label) ?? label),
      ]);
    return keyOf(Object.fromEntries(cells));
  });
  return runs.flatMap((length) => keys.splice(0, length).sort()).join('\n');
}

export function sameAnswers(expected, actual) {
  if (expected.form === 'ask') return expected.value === actual;
  const [wantedLabels, labels] = [expected.rows, actual].map(blankNodesOf);
  if (actual.length !== expected.rows.length || labels.length !== wantedLabels.length) return false;

  const wanted = fingerprint(expected.rows, expected);
  for (const order of permutations(wantedLabels)) {
    const renaming = new Map(labels.map((label, i) => [label, order[i]]));
    if (fingerprint(actual, expected, renaming) === wanted) return true;
  }
  return false;
}
