/** Cheap ways to compare the terms that data mostly holds. Each agrees with `compareKeys`. */
import { Kind } from '../../rdf/kind.js';
import { isMoment, termOf } from '../../rdf/value.js';
import type { Sql } from '../sql/text.js';
import { asDouble, asPlainText, asTerm, asTruth } from './conversions.js';
import { parseDouble } from './numbers/numbers.js';
import { familyOf, isPlainString, mayBe, type Operand } from './operand.js';
import { type Case, matches } from './syntax.js';
import { momentTerms, PLAIN_NUMBER_TERMS } from './term-forms.js';
import { isPlainSql, lexicalOf, simpleLexical } from './term-parts.js';

export type Operator = '=' | '<' | '>' | '<=' | '>=';

const PLAIN_NUMBER = new RegExp(PLAIN_NUMBER_TERMS);

/** Whether the operand is known to be a number that compares as its double does. */
const isPlainNumber = (operand: Operand): boolean =>
  operand.type === 'integer' ||
  (operand.type === 'constant' && !!operand.value && PLAIN_NUMBER.test(termOf(operand.value)));

/** The comparison in SQL's own terms, where the types known beforehand allow it. */
export function compareNatively(operator: Operator, a: Operand, b: Operand): Sql | undefined {
  const both = (holds: (operand: Operand) => boolean) => holds(a) && holds(b);
  const compare = (as: (operand: Operand) => Sql) => `(${as(a)} ${operator} ${as(b)})`;
  if (both(isPlainString)) return compare(asPlainText);
  if (both((operand) => familyOf(operand) === 'boolean')) return compare(asTruth);
  return both(isPlainNumber) ? compare(asDouble) : undefined;
}

export const stringsCase = (operator: Operator, a: Operand, b: Operand): Case =>
  a.type === 'term' &&
  b.type === 'term' && [
    `${isPlainSql(a.sql)} AND ${isPlainSql(b.sql)}`,
    `${lexicalOf(a.sql)} ${operator} ${lexicalOf(b.sql)}`,
  ];

function plainNumber(operand: Operand): [condition: Sql, double: Sql] | undefined {
  if (isPlainNumber(operand)) return ['true', asDouble(operand)];
  if (operand.type !== 'term' || !mayBe(operand, 'number')) return undefined;
  return [matches(operand.sql, PLAIN_NUMBER_TERMS), parseDouble(simpleLexical(operand.sql))];
}

function numbersCase(operator: Operator, a: Operand, b: Operand): Case {
  const [x, y] = [plainNumber(a), plainNumber(b)];
  return !!x && !!y && [`${x[0]} AND ${y[0]}`, `${x[1]} ${operator} ${y[1]}`];
}

/** The fields of a date or dateTime with a year of four digits and no hour 24, and the rest of the term. */
const PLAIN_DATE = /^("\d{4}-\d\d-\d\d(?:T(?!24)[\d:.]+)?)(.*)$/;

/** A date that differs from a constant only in the digits of its fields sorts as its text does. */
function datesCase(operator: Operator, a: Operand, b: Operand): Case {
  const [fixed, other] = a.type === 'constant' ? [a, b] : [b, a];
  if (fixed.type !== 'constant' || fixed.value?.kind !== Kind.Temporal) return false;
  const { temporal } = fixed.value;
  const parts = PLAIN_DATE.exec(termOf(fixed.value));
  if (!parts || !isMoment(temporal) || other.type !== 'term') return false;
  const fields = parts[1].replace(/\d/g, '\\d').replace('.', '\\.').replace('T', 'T(?!24)');
  const pattern = `^(?=${fields}\\Q${parts[2]}\\E)${momentTerms([temporal.type]).slice(1)}`;
  return [matches(other.sql, pattern), `${asTerm(a)} ${operator} ${asTerm(b)}`];
}

export const quickCases = (operator: Operator, a: Operand, b: Operand): Case[] => [
  numbersCase(operator, a, b),
  datesCase(operator, a, b),
];
