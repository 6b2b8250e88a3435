/**
 * What an expression has been translated to. Where its type is known beforehand it stays a native
 * SQL value, and becomes a term only if one is needed. In every form, NULL is the expression error.
 */
import { Kind } from '../../rdf/kind.js';
import { isMoment, isNumeric, isString, type Value } from '../../rdf/value.js';
import type { Sql } from '../sql/text.js';
import type { Spelling } from './numbers/number-spelling.js';
import { bindAll } from './syntax.js';

/** The sorts of term between which `=` never holds. `other` is unknown or ill-typed. */
export type Family =
  'resource' | 'string' | 'other' | 'boolean' | 'moment' | 'duration' | 'number' | 'triple';

export type Computed =
  /** A term, perhaps known to be of one family. */
  | { type: 'term'; sql: Sql; family?: Family }
  | { type: 'boolean'; sql: Sql }
  /** The text of a string without a language. */
  | { type: 'string'; sql: Sql }
  /** An INT: a length, or a field of a date. */
  | { type: 'integer'; sql: Sql }
  /** The struct of `numbers.ts`. */
  | { type: 'number'; sql: Sql; spelling: Spelling };

export type Operand = Computed | { type: 'constant'; value: Value | undefined };

export const constant = (value: Value | undefined): Operand => ({ type: 'constant', value });
export const ERROR = constant(undefined);

export const termOperand = (sql: Sql, family?: Family): Computed => ({ type: 'term', sql, family });
export const booleanOperand = (sql: Sql): Computed => ({ type: 'boolean', sql });
export const stringOperand = (sql: Sql): Computed => ({ type: 'string', sql });
export const integerOperand = (sql: Sql): Computed => ({ type: 'integer', sql });
export const numberOperand = (sql: Sql, spelling: Spelling = 'canonical'): Computed => ({
  type: 'number',
  sql,
  spelling,
});

export const isError = (operand: Operand): boolean =>
  operand.type === 'constant' && operand.value === undefined;

export const isPlainString = (operand: Operand): boolean =>
  operand.type === 'constant' ? operand.value?.kind === Kind.String : operand.type === 'string';

function familyOfValue(value: Value): Family {
  if (isNumeric(value)) return 'number';
  if (isString(value)) return 'string';
  if (value.kind === Kind.Temporal) return isMoment(value.temporal) ? 'moment' : 'duration';
  if (value.kind === Kind.Boolean) return 'boolean';
  if (value.kind === Kind.TripleTerm) return 'triple';
  return value.kind === Kind.OtherLiteral ? 'other' : 'resource';
}

/** Undefined where only the rows can tell. */
export function familyOf(operand: Operand): Family | undefined {
  if (operand.type === 'constant') return operand.value && familyOfValue(operand.value);
  if (operand.type === 'term') return operand.family;
  return operand.type === 'integer' ? 'number' : operand.type;
}

export const mayBe = (operand: Operand, family: Family): boolean =>
  (familyOf(operand) ?? family) === family;

/** As `bindAll`, for a body that gives an operand. */
export function withValues(values: Sql[], body: (values: Sql[]) => Operand): Operand {
  let result = ERROR;
  const sql = bindAll(values, (names) => {
    result = body(names);
    return result.type === 'constant' ? '' : result.sql;
  });
  return result.type === 'constant' ? result : { ...result, sql };
}

/** Gives `body` operands whose SQL it may repeat. */
export function withOperands(operands: Operand[], body: (operands: Operand[]) => Operand): Operand {
  const values = operands.map((operand) => (operand.type === 'constant' ? '' : operand.sql));
  return withValues(values, (names) =>
    body(operands.map((one, i) => (one.type === 'constant' ? one : { ...one, sql: names[i] }))),
  );
}

/**
 * A function that fails if one of its operands does. Their number has been checked, none is the
 * constant error, and the SQL of each is written only once in the end however often it is used.
 */
export type Translation = (operands: Operand[]) => Operand;

export type Translations = Record<string, Translation>;
