/** A column's `format`: `DD/MM/YYYY`, in either case, or `%d/%m/%Y`. */
import { dateOf, readYearFirst, TIME, ZONE } from './dates.js';
import type { CellValue } from './value.js';

const TOKEN = /%-?.|'[^']*'|([a-z])\1*|[^]/gi;

const FIELDS: [RegExp, string, string][] = [
  [/^(yyyy|YYYY|%Y)$/, 'year', String.raw`\d{4}`],
  [/^(yy|YY|%y)$/, 'year', String.raw`\d\d`],
  [/^(M{3,4}|m{3,4}|%[bB])$/, 'month', String.raw`\p{L}+`],
  [/^(MM?|%-?m)$/, 'month', String.raw`\d\d?`],
  [/^(DD?|dd?|%-?[de])$/, 'day', String.raw`\d\d?`],
  [/^(d{3,4}|E+|%[aA])$/, 'weekday', String.raw`\p{L}+`],
  [/^(HH?|hh?|%-?[HI])$/, 'hour', String.raw`\d\d?`],
  [/^(mm?|%M)$/, 'minute', String.raw`\d\d?`],
  [/^(ss?|%S)$/, 'second', String.raw`\d\d?`],
  [/^(S+|%f)$/, 'fraction', String.raw`\d+`],
];

/** Nothing if `format` is none: it needs a year, and has no field twice. */
export function dateReader(format: string): ((text: string) => CellValue | undefined) | undefined {
  const fields: string[] = [];
  const tokens = format.match(TOKEN) ?? [];
  const parts = tokens.map((written) => {
    // The same letters are the month, the minute or the second by where they stand.
    let token = written;
    if (/^mm?$/i.test(token)) token = fields.at(-1) === 'hour' ? 'mm' : 'MM';
    if (token === 'SS' && fields.at(-1) === 'minute') token = 'ss';
    const [, field, digits] = FIELDS.find(([pattern]) => pattern.test(token)) ?? [];
    if (field) {
      fields.push(field);
      return `(?<${field}>${digits})`;
    }
    if (/^([aA]|%p)$/.test(token)) return fields.push('half') && String.raw`(?<half>[ap])\.?m\.?`;
    if (/^(Z+|X+|z+|%[zZ])$/.test(token)) return fields.push('zone') && ZONE;
    if (/^(%|[a-su-z])/i.test(token)) return undefined;
    return token.replace(/^'(.*)'$/, '$1').replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  });
  const has = (field: string) => fields.includes(field);
  const hasTime = ['minute', 'second', 'fraction', 'half', 'zone'].some(has);
  if (parts.includes(undefined) || new Set(fields).size < fields.length) return undefined;
  if (!has('year') || (has('day') && !has('month')) || (hasTime && !has('hour'))) return undefined;

  // Fields with nothing between them have their full width.
  const source = parts.join('').replace(/\\d\?\)(?=\(\?<)|(?<=\)\(\?<\w+>\\d)\\d\?\)/g, '\\d)');
  const pattern = new RegExp(`^${source}${has('hour') ? '' : TIME}$`, 'iu');
  return (text) => {
    const groups = pattern.exec(text)?.groups;
    if (groups) return dateOf(groups);
    // ISO dates fit any format that they cannot be mistaken for.
    return fields[0] === 'year' && fields[1] === 'day' ? undefined : readYearFirst(text);
  };
}
