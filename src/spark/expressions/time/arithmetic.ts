/** Arithmetic on dates, times and durations, as `sparql/functions/temporal-arithmetic.ts` has it. */
import type { Sql } from '../../sql/text.js';
import { toDecimal } from '../casts.js';
import { asNumber, asTerm } from '../conversions.js';
import { arithmeticTranslations, exactProduct } from '../numbers/arithmetic.js';
import { numberTerm } from '../numbers/number-spelling.js';
import { isFloatingSql } from '../numbers/numbers.js';
import { ERROR, mayBe, type Operand, termOperand, type Translations } from '../operand.js';
import { bind, bindAll, choose, lambda, NO_STRING, struct, when } from '../syntax.js';
import { between, inZone, offsetOfSpan, readPoint, shifted } from './points.js';
import {
  addSpans,
  divideSpan,
  isZero,
  mapSpan,
  negateSpan,
  ratioOfSpans,
  readSpan,
  span,
  spanTerm,
  ZERO,
} from './spans.js';

const has = (value: Sql): Sql => `${value} IS NOT NULL`;

/** Gives `use` each operand as a `point` and as a `span`, of which at least one is NULL. */
function withTemporals(operands: Operand[], use: (a: Sql, b: Sql) => Sql): Sql {
  const read = lambda((term) => struct({ point: readPoint(term), span: readSpan(term) }));
  return bind(`transform(array(${operands.map(asTerm).join(', ')}), ${read})`, (both) =>
    use(`${both}[0]`, `${both}[1]`),
  );
}

/** A term. `otherwise` is the span that results if `by` is NULL. */
function plus(value: Sql, given: Sql, otherwise?: Sql): Sql {
  return bindAll([value, given], ([start, by]) => {
    const sum = choose(
      [[has(by), when(has(`${start}.span`), addSpans(`${start}.span`, by))]],
      otherwise,
    );
    return choose(
      [[`${has(`${start}.point`)} AND ${has(by)}`, shifted(`${start}.point`, by)]],
      spanTerm(sum),
    );
  });
}

const add = (operands: Operand[]): Sql =>
  withTemporals(operands, (a, b) =>
    plus(`IF(${has(`${b}.span`)}, ${a}, ${b})`, `coalesce(${b}.span, ${a}.span)`),
  );

const subtract = (operands: Operand[]): Sql =>
  withTemporals(operands, (a, b) =>
    plus(a, negateSpan(`${b}.span`), between(`${a}.point`, `${b}.point`)),
  );

function multiply(operands: Operand[]): Sql {
  const either = (read: (operand: Operand) => Sql) => `coalesce(${operands.map(read).join(', ')})`;
  const duration = either((operand) => bind(asTerm(operand), readSpan));
  return bind(bind(either(asNumber), toDecimal), (factor) =>
    when(has(factor), spanTerm(mapSpan(duration, (part) => exactProduct(part, factor)))),
  );
}

function divide(operands: Operand[]): Sql {
  return withTemporals(operands, (a, b) => {
    const ratio = bind(ratioOfSpans(`${a}.span`, `${b}.span`), numberTerm);
    const quotient = bind(asNumber(operands[1]), (number) =>
      choose(
        // An infinite divisor has no decimal, and leaves nothing.
        [
          [
            `abs(${number}.value) = double('Infinity') AND ${isFloatingSql(number)}`,
            span(`${a}.span.type`, ZERO, ZERO),
          ],
        ],
        bind(toDecimal(number), (by) => when(`NOT ${isZero(by)}`, divideSpan(`${a}.span`, by))),
      ),
    );
    return choose(
      [
        [`${a}.span IS NULL`, NO_STRING],
        [has(`${b}.span`), ratio],
      ],
      spanTerm(quotient),
    );
  });
}

const negate = ([operand]: Operand[]): Sql => spanTerm(negateSpan(bind(asTerm(operand), readSpan)));

const OPERATORS = { '+': add, '-': subtract, '*': multiply, '/': divide, 'unary-': negate };

/** The operators for operands of any sort. Those of `numbers/` take only numbers. */
export const temporalOperators: Translations = {};
for (const [name, onTemporals] of Object.entries(OPERATORS)) {
  temporalOperators[name] = (operands) => {
    const term = onTemporals(operands);
    if (!operands.every((operand) => mayBe(operand, 'number'))) return termOperand(term);
    return termOperand(`coalesce(${asTerm(arithmeticTranslations[name](operands))}, ${term})`);
  };
}

/** https://www.w3.org/TR/xpath-functions-31/#timezone.functions. An empty string removes the zone. */
export function adjust(operands: Operand[]): Operand {
  const [value, zone] = [operands[0], operands.at(1)];
  if (!mayBe(value, 'moment')) return ERROR;
  const given = zone ? bind(bind(asTerm(zone), readSpan), offsetOfSpan) : '0';
  const removes = zone ? `${asTerm(zone)} = '""'` : 'false';
  const term = bindAll([bind(asTerm(value), readPoint), given], ([point, offset]) =>
    when(`${has(point)} AND (${has(offset)} OR ${removes})`, inZone(point, offset)),
  );
  return termOperand(term, 'moment');
}
