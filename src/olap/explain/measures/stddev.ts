/** The standard deviation of a sample: its variance, and a square root, which SPARQL lacks. */
import { Kind } from '../../../rdf/kind.js';
import { xsd } from '../../../rdf/vocabulary.js';
import type { Input } from './input.js';
import type { Names } from '../names.js';
import type { Operand } from './operands.js';
import { bind, block, NO_VALUE, subquery, type Lines, type Select } from '../syntax.js';

/** Below this, the square of a sum fits the 64 bits that some engines have for an integer. */
const GREATEST_SUM = 3e9;

/** In one pass, for integers that are small enough. Any others would lose digits. */
export function exactVariance(
  names: Names,
  { variable, values, isComplete }: Operand,
): string | undefined {
  const { ids, count, dictionary } = values;
  const isSmall = (id: number) =>
    dictionary.kind(id) === Kind.Integer && Math.abs(dictionary.number(id)) * count < GREATEST_SUM;
  if (!ids.every(isSmall)) return undefined;
  const sumOf = (term: string) => `SUM(${isComplete ? term : `COALESCE(${term}, 0)`})`;
  const [n, sum, squares] = [
    `COUNT(${variable})`,
    sumOf(variable),
    sumOf(`${variable} * ${variable}`),
  ];
  return `IF(${n} > 1, ${names.iri(xsd.double)}(${n} * ${squares} - ${sum} * ${sum}) / (${n} * (${n} - 1)), ${NO_VALUE})`;
}

/** What a solution adds: one value as its `sum`, or all three parts of a summary. */
export interface Moments {
  sum: string;
  count?: string;
  deviations?: string;
}

/** In two passes: the sum, then the distances from the mean. Dividing last keeps them exact. */
export function variance(
  names: Names,
  { sum, count, deviations }: Moments,
  { where, groups }: Input,
  result: string,
): Select {
  const [total, size, distance] = ['total', 'size', 'distance'].map((name) => names.variable(name));
  const counted = count ? `SUM(${count})` : 'COUNT(*)';
  const [share, divisor] = count ? [`${count} * ${total}`, `(${count} * ${size})`] : [total, size];
  const square = `${distance} * ${distance}`;
  const squares = count ? `SUM(${deviations} + ${count} * ${square})` : `SUM(${square})`;
  const totals = [`(SUM(${sum}) AS ${total})`, `(${counted} AS ${size})`];
  return {
    columns: [...groups, `(${squares} / (${counted} - 1) AS ${result})`],
    where: [
      ...subquery({ columns: [...groups, ...totals], where, groups }),
      ...block('', where),
      bind(`${names.iri(xsd.double)}(${size} * ${sum} - ${share}) / ${divisor}`, distance),
    ],
    groups,
    having: [`${counted} > 1`],
  };
}

/** From a guess that is off by a factor of ten, this many steps reach the last digit. */
const NEWTON_STEPS = 8;

/** `isModerate` says that the square is 0, or between 1e-30 and 1e30. */
export function squareRoot(
  names: Names,
  square: string,
  column: string,
  isModerate: boolean,
): Lines {
  const lines = [
    "# SPARQL has no square root. These steps find its power of ten, and Newton's the digits.",
  ];
  let root = '1e0';
  const improve = (expression: string) =>
    lines.push(bind(expression, (root = names.variable('root'))));
  for (let power = isModerate ? 8 : 128; power >= 1; power /= 2) {
    const rest = root === '1e0' ? square : `${square} / (${root} * ${root})`;
    const factor = `IF(${rest} > 1e${2 * power}, 1e${power}, IF(${rest} < 1e-${2 * power}, 1e-${power}, 1e0))`;
    improve(root === '1e0' ? factor : `${root} * ${factor}`);
  }
  for (let step = 0; step < NEWTON_STEPS; step++) improve(`(${root} + ${square} / ${root}) / 2`);
  return [
    ...lines,
    bind(`IF(${square} > 0 && ${square} < 2 * ${square}, ${root}, ${square})`, column),
  ];
}
