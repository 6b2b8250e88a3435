/**
 * SPARQL expressions as Spark SQL, with the meaning and the spelling of results that the embedded
 * engine gives them. What SQL cannot compute is refused, never approximated.
 */
import { QuadcubeError } from '../../runtime/errors.js';
import { isTripleTerm, type Term } from '../../rdf/term.js';
import { valueOf } from '../../rdf/value.js';
import type { Expression, Pattern, Variable } from '../../sparql/algebra/algebra.js';
import { asMembership } from '../../sparql/expressions/membership.js';
import { createFunctionContext, requireFunction } from '../../sparql/functions/functions.js';
import type { Sql } from '../sql/text.js';
import { arithmeticTranslations } from './numbers/arithmetic.js';
import { castTranslations } from './casts.js';
import { comparisonTranslations } from './comparison.js';
import { asTerm, asTruth } from './conversions.js';
import { adjust, temporalOperators } from './time/arithmetic.js';
import { temporalCases, WRONG_GUESS } from './time/guess.js';
import { dateTranslations } from './time/dates.js';
import { FORMS } from './forms.js';
import { regexTranslations } from './text/matching.js';
import { membership } from './membership.js';
import {
  booleanOperand,
  constant,
  ERROR,
  familyOf,
  isError,
  type Operand,
  termOperand,
  withOperands,
} from './operand.js';
import { stringTranslations } from './text/strings.js';
import { choose, NO_STRING } from './syntax.js';
import { termTranslations } from './terms.js';
import { tripleTranslations } from './triples/functions.js';
import { VOLATILE_TRANSLATIONS } from './volatile.js';

export { isNumberSql } from './numbers/numbers.js';
export { orderKeysSql, valueKeySql } from './order.js';

/** What an expression needs from the relation that it is evaluated on. */
export interface ExpressionScope {
  /** A column, or `CAST(NULL AS STRING)` where the variable is out of scope. */
  variable(variable: Variable): Sql;
  /** Whether the variable is known to hold no literal, which makes `=` a comparison of strings. */
  isResource?(variable: Variable): boolean;
  /** A boolean column that has been joined in beforehand. */
  exists(pattern: Pattern): Sql;
  now: Term;
  /** Unless set, operands of unknown sorts are taken for numbers, and a date among them raises `WRONG_GUESS`. */
  withTemporals?: boolean;
  /** A string column that no other solution of any query shares. */
  solutionId(): Sql;
}

const TRANSLATIONS = new Map(
  Object.entries({
    ...arithmeticTranslations,
    ...castTranslations,
    ...comparisonTranslations,
    ...dateTranslations,
    ...regexTranslations,
    ...stringTranslations,
    ...termTranslations,
    ...tripleTranslations,
    adjust,
  }),
);

function translateCall(name: string, operands: Operand[], scope: ExpressionScope): Operand {
  const form = FORMS.get(name);
  if (form) return form(operands);
  const embedded = requireFunction(name, operands.length);
  if (operands.some(isError)) return ERROR;
  if (name === 'now') return constant(valueOf(scope.now));
  const volatile = VOLATILE_TRANSLATIONS.get(name);
  if (volatile) return volatile(operands, scope.solutionId());

  // Matching may take exponential time, which must not be spent on the thread that serves requests.
  const values = operands.flatMap((one) => (one.type === 'constant' && one.value) || []);
  if (values.length === operands.length && !Object.hasOwn(regexTranslations, name))
    return constant(embedded.apply(values, createFunctionContext()));

  const translation = TRANSLATIONS.get(name);
  if (!translation)
    throw new QuadcubeError(
      'unsupported',
      `On Spark, the function ${name.includes(':') ? `<${name}>` : name.toUpperCase()} is not supported.`,
    );
  return withOperands(operands, translation);
}

const isTemporal = (operand: Operand): boolean =>
  familyOf(operand) === 'moment' || familyOf(operand) === 'duration';

/** `refused` gains the conditions under which a row's operands are wrongly taken for numbers. */
function translate(expression: Expression, scope: ExpressionScope, refused: Set<Sql>): Operand {
  if (expression.type === 'term') return constant(valueOf(expression.term));
  if (expression.type === 'exists') return booleanOperand(`(${scope.exists(expression.pattern)})`);
  if (expression.type === 'variable') {
    const column = scope.variable(expression.variable);
    if (column === NO_STRING) return ERROR;
    return termOperand(column, scope.isResource?.(expression.variable) ? 'resource' : undefined);
  }
  const listed = asMembership(expression);
  const tested = listed && translate(listed.tested, scope, refused);
  if (tested && tested.type !== 'constant' && !listed.members.some(isTripleTerm))
    return withOperands([tested], ([operand]) => membership(operand, listed.members));
  const operands = expression.operands.map((operand) => translate(operand, scope, refused));
  const cases = temporalCases(expression.name, operands);
  if (cases.length > 0 && (scope.withTemporals || operands.some(isTemporal)))
    return withOperands(operands, temporalOperators[expression.name]);
  for (const condition of cases) refused.add(condition);
  return translateCall(expression.name, operands, scope);
}

/** The refusal stands around the whole, since a part whose type does not fit is left out of the SQL. */
function guarded(
  expression: Expression,
  scope: ExpressionScope,
  convert: (operand: Operand) => Sql,
): Sql {
  const refused = new Set<Sql>();
  const sql = convert(translate(expression, scope, refused));
  if (refused.size === 0) return sql;
  return choose([[[...refused].join(' OR '), WRONG_GUESS]], sql);
}

/** The term, or NULL for an error. */
export const termSql = (expression: Expression, scope: ExpressionScope): Sql =>
  guarded(expression, scope, asTerm);

/** The effective boolean value, or NULL for an error. */
export const conditionSql = (expression: Expression, scope: ExpressionScope): Sql =>
  guarded(expression, scope, asTruth);
