/** Functions on dates and times: https://www.w3.org/TR/sparql11-query/#func-date-time */
import { bigintOf } from '../../runtime/big-integers.js';
import { wholeDecimal } from '../../rdf/decimal.js';
import { Kind } from '../../rdf/kind.js';
import { formatZone, type Moment, MOMENT_TYPES, type MomentType } from '../../rdf/moment.js';
import {
  integerValue,
  isMoment,
  shortDecimalValue,
  stringValue,
  temporalValue,
  type Value,
} from '../../rdf/value.js';
import { type FunctionTable, type SparqlFunction, unary } from './sparql-function.js';
import { adjust } from './temporal-arithmetic.js';

export const WITH_YEAR: MomentType[] = ['dateTime', 'date', 'gYearMonth', 'gYear'];
export const WITH_MONTH: MomentType[] = ['dateTime', 'date', 'gYearMonth', 'gMonthDay', 'gMonth'];
export const WITH_DAY: MomentType[] = ['dateTime', 'date', 'gMonthDay', 'gDay'];
export const WITH_TIME: MomentType[] = ['dateTime', 'time'];

function field(types: MomentType[], read: (moment: Moment) => Value | undefined): SparqlFunction {
  return unary((value) => {
    if (value.kind !== Kind.Temporal || !isMoment(value.temporal)) return undefined;
    return types.includes(value.temporal.type) ? read(value.temporal) : undefined;
  });
}

export const dateFunctions: FunctionTable = {
  now: { arity: [0, 0], apply: (_, context) => context.now },
  adjust: { arity: [1, 2], apply: (operands) => adjust(operands[0], operands.at(1)) },
  year: field(WITH_YEAR, ({ year }) => integerValue(year)),
  month: field(WITH_MONTH, ({ month }) => integerValue(month)),
  day: field(WITH_DAY, ({ day }) => integerValue(day)),
  hours: field(WITH_TIME, ({ time }) => integerValue(Math.floor(time / 3600))),
  minutes: field(WITH_TIME, ({ time }) => integerValue(Math.floor(time / 60) % 60)),
  seconds: field(WITH_TIME, ({ time, fraction }) =>
    shortDecimalValue({ units: bigintOf(`${time % 60}${fraction}`), scale: fraction.length }),
  ),
  timezone: field(MOMENT_TYPES, ({ offset }) =>
    offset === undefined
      ? undefined
      : temporalValue({ type: 'dayTimeDuration', months: 0n, seconds: wholeDecimal(offset * 60) }),
  ),
  tz: field(MOMENT_TYPES, ({ offset }) => stringValue(formatZone(offset))),
};
