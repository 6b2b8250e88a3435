/**
 * A duration is a struct: whether it is `negative`, and its size in `months`, whole `seconds` and
 * the digits of their `fraction`.
 */
import type { Sql } from '../../sql/text.js';
import { fieldsOf, pointAnd } from './moments.js';
import { bind, choose, matches, refuse, rewrite, struct } from '../syntax.js';

const FIELDS = String.raw`^"-?P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d*?)0*)?S)?".*`;

/** Up to this length the seconds fit a BIGINT, and the months a double. */
const TOO_LONG = String.raw`[A-Z]0*[1-9]\d{14}`;

/** Of a term that is a well-typed duration. */
export function readDuration(term: Sql): Sql {
  const duration = bind(fieldsOf(term, FIELDS, 7), (fields) => {
    const count = (index: number) => `bigint(concat('0', ${fields}[${index}]))`;
    return struct({
      negative: `startswith(${term}, '"-')`,
      months: `${count(0)} * 12 + ${count(1)}`,
      seconds: `${count(2)} * 86400 + ${count(3)} * 3600 + ${count(4)} * 60 + ${count(5)}`,
      fraction: `${fields}[6]`,
    });
  });
  const refusal = refuse('a duration with a part of more than 14 digits');
  return choose([[matches(term, TOO_LONG), refusal]], duration);
}

export interface DurationParts {
  negative: Sql;
  months: Sql;
  seconds: Sql;
  fraction: Sql;
}

export const partsOf = (duration: Sql): DurationParts => ({
  negative: `${duration}.negative`,
  months: `${duration}.months`,
  seconds: `${duration}.seconds`,
  fraction: `${duration}.fraction`,
});

/** The canonical form: every part is written, and then those that are zero are struck out. */
export function durationForm(parts: DurationParts, isYearMonth: Sql): Sql {
  const { negative, months, seconds, fraction } = parts;
  const values = [
    `IF(${negative}, '-', ''), ${months} div 12, ${months} % 12, ${seconds} div 86400`,
    `${seconds} div 3600 % 24, ${seconds} div 60 % 60, ${seconds} % 60, ${pointAnd(fraction)}`,
  ];
  const full = `format_string('%sP%dY%dM%dDT%dH%dM%d%sS', ${values.join(', ')})`;
  const short = rewrite(full, 'T0H0M0S|(?<=[A-Z])0[A-Z]', '');
  return `regexp_replace(${short}, '^-?P$', IF(${isYearMonth}, 'P0M', 'PT0S'))`;
}
