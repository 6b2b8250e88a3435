/** Functions on dates and times: https://www.w3.org/TR/sparql11-query/#func-date-time */
import { Kind } from '../../../rdf/kind.js';
import { MOMENT_TYPES, type MomentType } from '../../../rdf/moment.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { WITH_DAY, WITH_MONTH, WITH_TIME, WITH_YEAR } from '../../../sparql/functions/dates.js';
import type { Sql } from '../../sql/text.js';
import { asTerm } from '../conversions.js';
import { durationForm } from './durations.js';
import { momentOf, offsetOf } from './moments.js';
import { exactNumber, unitsOfNumeral } from '../numbers/numbers.js';
import {
  ERROR,
  integerOperand,
  mayBe,
  numberOperand,
  type Operand,
  stringOperand,
  termOperand,
  type Translation,
  type Translations,
  withValues,
} from '../operand.js';
import { bind, when } from '../syntax.js';
import { typedTerm } from '../term-parts.js';

function field(types: MomentType[], read: (moment: Sql) => Operand): Translation {
  return ([operand]) =>
    mayBe(operand, 'moment')
      ? withValues([momentOf(asTerm(operand), types)], ([moment]) => read(moment))
      : ERROR;
}

function seconds(moment: Sql): Operand {
  const units = unitsOfNumeral(`concat(${moment}.time % 60, ${moment}.fraction)`);
  const number = exactNumber(Kind.Decimal, units, `length(${moment}.fraction)`);
  return numberOperand(when(`${moment} IS NOT NULL`, number), 'short');
}

function timezone(moment: Sql): Operand {
  const form = bind(offsetOf(moment), (offset) =>
    durationForm(
      { negative: `${offset} < 0`, months: '0', seconds: `abs(${offset})`, fraction: "''" },
      'false',
    ),
  );
  const term = when(`${moment}.zone <> ''`, typedTerm(form, xsd.dayTimeDuration));
  return termOperand(term, 'duration');
}

export const dateTranslations: Translations = {
  year: field(WITH_YEAR, (moment) => integerOperand(`year(${moment}.date)`)),
  month: field(WITH_MONTH, (moment) => integerOperand(`month(${moment}.date)`)),
  day: field(WITH_DAY, (moment) => integerOperand(`day(${moment}.date)`)),
  hours: field(WITH_TIME, (moment) => integerOperand(`int(${moment}.time div 3600)`)),
  minutes: field(WITH_TIME, (moment) => integerOperand(`int(${moment}.time div 60 % 60)`)),
  seconds: field(WITH_TIME, seconds),
  timezone: field(MOMENT_TYPES, timezone),
  tz: field(MOMENT_TYPES, (moment) => stringOperand(`${moment}.zone`)),
};
