/**
 * The functions that give a new value for each solution. Spark may evaluate an expression more than
 * once for a row, so each value is a hash of the solution's identity, and SQL that can be repeated.
 */
import { randomBytes } from 'node:crypto';
import { Kind } from '../../rdf/kind.js';
import type { Sql } from '../sql/text.js';
import { asPlainText } from './conversions.js';
import { floatingNumber } from './numbers/numbers.js';
import { numberOperand, type Operand, stringOperand, termOperand } from './operand.js';
import { rewrite } from './syntax.js';

/** `solution` is a string that no other solution of any query has. */
type VolatileTranslation = (operands: Operand[], solution: Sql) => Operand;

/** 32 hexadecimal digits that differ between solutions, and between the calls in a query. */
const freshDigits = (solution: Sql): Sql =>
  `md5(concat('${randomBytes(12).toString('hex')}', ${solution}))`;

/** Version 4, which has two fixed digits. */
const uuid = (solution: Sql): Sql =>
  rewrite(freshDigits(solution), '(.{8})(.{4}).(.{3}).(.{3})(.{12})', '$1-$2-4$3-a$4-$5');

function blankNode(operands: Operand[], solution: Sql): Operand {
  const label =
    operands.length === 0
      ? freshDigits(solution)
      : `md5(concat(${solution}, ' ', ${asPlainText(operands[0])}))`;
  return termOperand(`concat('_:q', ${label})`, 'resource');
}

function random(_: Operand[], solution: Sql): Operand {
  const bits = `double(conv(substr(${freshDigits(solution)}, 1, 13), 16, 10))`;
  return numberOperand(floatingNumber(Kind.Double, `${bits} / ${2 ** 52}D`));
}

export const VOLATILE_TRANSLATIONS = new Map<string, VolatileTranslation>([
  ['bnode', blankNode],
  ['rand', random],
  [
    'uuid',
    (_, solution) => termOperand(`concat('<urn:uuid:', ${uuid(solution)}, '>')`, 'resource'),
  ],
  ['struuid', (_, solution) => stringOperand(uuid(solution))],
]);
