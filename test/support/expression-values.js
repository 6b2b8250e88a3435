/** The values of constant expressions, written as in Turtle with `xsd:` for short. */
import { AFN, AGG, FN, MATH, XSD } from '#dist/rdf/vocabulary.js';
import { answer, snapshotOf } from './in-process.js';

export const PROLOGUE = Object.entries({
  '': 'urn:x:',
  xsd: XSD,
  fn: FN,
  math: MATH,
  afn: AFN,
  agg: AGG,
})
  .map(([name, iri]) => `PREFIX ${name}: <${iri}>\n`)
  .join('');

const EMPTY = snapshotOf('');

export const short = (term) =>
  term
    ?.replace(`<${XSD}`, 'xsd:')
    .replace(/(xsd:\w+)>$/, '$1')
    .replace(/^"([-\d.E]+|true|false)"\^\^xsd:(integer|decimal|double|boolean)$/, '$1');

/** Each row as a list of terms, with `-` for unbound. */
export function rowsOf(query, names, snapshot = EMPTY, options) {
  return answer(snapshot, PROLOGUE + query, options).map((row) =>
    [...names].map((name) => short(row[name]) ?? '-').join(' '),
  );
}

/** `date(2024-01-31)` stands for `"2024-01-31"^^xsd:date`, and likewise the other temporal types. */
export function spelled(text) {
  const types = { stamp: 'dateTime', days: 'dayTimeDuration', months: 'yearMonthDuration' };
  return text.replace(
    /(?<![-:\w])(stamp|date|time|days|months|duration)\(([^)]*)\)/g,
    (_, type, form) => `"${form}"^^xsd:${types[type] ?? type}`,
  );
}

export const valueOfExpression = (text) =>
  rowsOf(`SELECT ?x { BIND(${spelled(text)} AS ?x) }`, 'x')[0];

/** A table has a line for each case: an expression, `→`, and its value. */
export const casesOf = (table) =>
  table
    .trim()
    .split('\n')
    .map((line) => line.split('→').map((part) => spelled(part.trim())));
