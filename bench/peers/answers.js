/** Asking in CSV, and reducing an answer to a `rows` count and a `digest` that any engine can match. */
import { createHash } from 'node:crypto';
import { parse } from 'csv-parse/sync';
import { Parser } from 'n3';

const NEWLINE = 10;

/** A longer answer is only counted, as reading it would take longer than all the queries. */
const MOST_LINES = 500_000;

/** CSV holds neither a boolean nor a graph. */
const MEDIA_TYPES = {
  SELECT: 'text/csv',
  ASK: 'application/sparql-results+json',
  CONSTRUCT: 'text/turtle',
  DESCRIBE: 'text/turtle',
};

const formOf = (text) =>
  /^\s*(ASK|CONSTRUCT|DESCRIBE)\b/im.exec(text)?.[1].toUpperCase() ?? 'SELECT';

/** A form, as Virtuoso does not answer a query that is the body itself. */
export const requestFor = (text) => ({
  body: `query=${encodeURIComponent(text)}`,
  headers: {
    'content-type': 'application/x-www-form-urlencoded',
    accept: MEDIA_TYPES[formOf(text)],
  },
});

/** Engines label blank nodes as they like and divide to different precisions. Comunica brackets IRIs. */
function comparable(value) {
  if (/^(_:|nodeID:\/\/|b\d+$)/.test(value)) return '_:';
  if (/^<\S+>$/.test(value)) return value.slice(1, -1);
  return /^-?\d+\.\d+(e[-+]?\d+)?$/i.test(value) ? String(+Number(value).toPrecision(6)) : value;
}

/** Whatever the order of the rows. */
function digestOf(rows) {
  const lines = rows.map((row) => JSON.stringify(row.map(comparable))).sort();
  return createHash('sha256').update(lines.join('\n')).digest('hex').slice(0, 16);
}

function countLines(bytes) {
  let lines = bytes.at(-1) === NEWLINE ? 0 : 1;
  for (let at = -1; (at = bytes.indexOf(NEWLINE, at + 1)) >= 0;) lines++;
  return lines;
}

/** What DESCRIBE gives is each engine's own choice, so it need only be a graph that is not empty. */
function readGraph(body, form) {
  const quads = new Parser().parse(body.toString());
  if (form === 'DESCRIBE') return { digest: String(quads.length > 0) };
  const rows = quads.map((quad) => [quad.subject.value, quad.predicate.value, quad.object.value]);
  return { rows: rows.length, digest: digestOf(rows) };
}

/** `expected` has a `boolean`, or `rows` and perhaps their `values`. A `fault` says how it is missed. */
export function readAnswer(body, expected, text = '') {
  if (MEDIA_TYPES[formOf(text)] === 'text/turtle') return readGraph(body, formOf(text));
  if (body.toString('latin1', 0, 20).trimStart().startsWith('{')) {
    const { boolean } = JSON.parse(body);
    const isWrong = expected && boolean !== expected.boolean;
    return { digest: String(boolean), ...(isWrong && { fault: `not ${expected.boolean}` }) };
  }
  const lines = countLines(body);
  const [names = [], ...rows] = lines > MOST_LINES ? [] : parse(body);
  // `SELECT *` leaves the order of the columns open.
  const order = names.toSorted().map((name) => names.indexOf(name));
  const answer =
    lines > MOST_LINES
      ? { rows: lines - 1 }
      : { rows: rows.length, digest: digestOf(rows.map((row) => order.map((at) => row[at]))) };
  if (expected && answer.rows !== expected.rows) {
    return { ...answer, fault: `${answer.rows} rows instead of ${expected.rows}` };
  }
  if (expected?.values && digestOf(rows) !== digestOf(expected.values)) {
    return { ...answer, fault: 'other values than expected' };
  }
  return answer;
}

/**
 * `answers` are those of all engines to one query, each with its `family`. Returns what is wrong
 * with each, or undefined. A family has one vote, and an answer stands only if it has the most.
 */
export function faultsAmong(answers) {
  const keyOf = ({ rows, digest }) => `${rows} ${digest}`;
  const voters = answers.filter(({ fault }) => !fault);
  const votes = (answer) =>
    new Set(voters.filter((other) => keyOf(other) === keyOf(answer)).map(({ family }) => family))
      .size;
  return answers.map((answer) => {
    if (answer.fault) return { label: 'wrong', reason: answer.fault };
    const others = voters.filter((other) => keyOf(other) !== keyOf(answer));
    const [rival] = others.sort((a, b) => votes(b) - votes(a));
    if (!rival || votes(rival) < votes(answer)) return undefined;
    const difference =
      rival.rows === answer.rows
        ? 'other values than'
        : `${answer.rows} rows against ${rival.rows} in`;
    const label = votes(rival) > votes(answer) ? 'wrong' : 'disputed';
    return { label, reason: `${difference} ${rival.family}` };
  });
}
