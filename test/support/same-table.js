/** Compares a cube's table with the rows that an oracle gives for it. */
import assert from 'node:assert/strict';
import { collect } from './library.js';
import { BINS } from './random-tables.js';

const UNKNOWN = '(unknown)';
const isNumeral = (text) => /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(text ?? '');
const plain = (text) => (/^-?\d+\.\d+$/.test(text) ? text.replace(/\.?0*$/, '') : text);
const scaled = (text) => {
  const [whole, fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(60, '0'));
};

/** Each row as its terms' texts, with null for an unbound one. */
export async function rowsOf(view, request, options) {
  const { variables, solutions } = await view.table(request, options);
  return (await collect(solutions)).map((row) => variables.map((name) => row[name]?.value ?? null));
}

/** In any order. `isExact` says for each column whether its numbers must agree to the last digit. */
export function assertSameRows(actual, expected, isExact, context) {
  const same = (a, b, column) =>
    plain(a) === plain(b) ||
    (!isExact[column] &&
      isNumeral(a) &&
      isNumeral(b) &&
      Math.abs(a - b) <= 1e-9 * Math.abs(b) + 1e-11);
  const missing = [...expected];
  const extra = actual.filter((row) => {
    const at = missing.findIndex(
      (other) => row.length === other.length && row.every((text, i) => same(text, other[i], i)),
    );
    return at < 0 || !missing.splice(at, 1);
  });
  if (missing.length + extra.length === 0) return;
  assert.fail(`${context}\nmissing ${JSON.stringify(missing)}\nextra ${JSON.stringify(extra)}`);
}

function compare(a, b, descending) {
  const lateness = (text) => (text === null ? 2 : Number(text === UNKNOWN));
  if (lateness(a) + lateness(b) > 0) return lateness(a) - lateness(b);
  const isNumber = isNumeral(a) && isNumeral(b);
  const read = BINS.includes(a)
    ? (key) => BINS.indexOf(key)
    : !isNumber
      ? String
      : /e/i.test(a + b)
        ? Number
        : scaled;
  return (Number(read(a) > read(b)) - Number(read(a) < read(b))) * (descending ? -1 : 1);
}

/** `keys` are `{ column, descending, isLast }`. After a tie in one that `isLast`, any order is right. */
export function assertOrdered(rows, keys, context) {
  for (let i = 1; i < rows.length; i++) {
    for (const { column, descending, isLast } of keys) {
      const order = compare(rows[i - 1][column], rows[i][column], descending);
      assert.ok(
        order <= 0,
        `${context}\n${JSON.stringify(rows[i - 1])} is before ${JSON.stringify(rows[i])}`,
      );
      if (order < 0 || isLast) break;
    }
  }
}
