/** The recipe of `olap/graph/aggregates/stored-partials.ts` in SQL. */
import type { MeasureFunction } from '../../../../olap/definition/schema.js';
import { DIGITS } from '../../../../olap/generated-iris.js';
import { canCombine } from '../../../../olap/graph/partials.js';
import { NO_STRING, rewrite } from '../../../expressions/syntax.js';
import { inside } from '../../../expressions/term-parts.js';
import { text, type Sql } from '../../../sql/text.js';

export const digest = (terms: Sql): Sql => `substring(sha2(${terms}, 256), 1, ${DIGITS})`;

/** A term in N-Triples form has nothing else to escape. */
const escaped = (terms: Sql): Sql => rewrite(terms, String.raw`(["\\])`, String.raw`\\$1`);
const unescaped = (terms: Sql): Sql => rewrite(terms, String.raw`\\(["\\])`, '$1');

const field = (partial: Sql, i: number, count = 4): Sql =>
  `get(split(${inside(partial)}, ' ', ${count}), ${i})`;

export const originOf = (partial: Sql): Sql => field(partial, 0);
export const leftBy = (partial: Sql): Sql => `try_cast(${field(partial, 1)} AS BIGINT)`;

export function readPartial(
  name: MeasureFunction,
  partial: Sql,
): Record<'n' | 'value' | 'squares', Sql> {
  const fields = name === 'stddev' ? 5 : 4;
  return {
    n: `CAST(${field(partial, 2)} AS BIGINT)`,
    value: unescaped(field(partial, 3, fields)),
    squares: name === 'stddev' ? unescaped(field(partial, 4, fields)) : NO_STRING,
  };
}

/** Of a row that `combined` gives. */
export function writePartial(name: MeasureFunction, origin: Sql, left: Sql): Sql {
  const terms = canCombine(name) ? ['value', 'squares'] : [];
  const fields = [origin, `string(${left})`, 'string(n)', ...terms];
  return `concat(${text('"')}, ${escaped(`concat_ws(' ', ${fields.join(', ')})`)}, ${text('"')})`;
}
