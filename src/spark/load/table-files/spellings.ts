/**
 * The spellings that the executors convert, in a column with too many different cells to fetch. The
 * embedded reader treats all cells of one class alike, so a few of each decide the column's type.
 */
import { isNumberType } from '../../../formats/tables/rdf/key-texts.js';
import type { ColumnType } from '../../../formats/tables/table.js';
import { TOTAL_LABELS } from '../../../formats/tables/total-labels.js';
import { DATE_PATTERNS } from '../../../formats/tables/typing/dates.js';
import { MISSING_WORD } from '../../../formats/tables/typing/missing-words.js';
import { CURRENCY, INFINITY } from '../../../formats/tables/typing/numbers.js';
import { FALSE, TRUE } from '../../../formats/tables/typing/spellings.js';
import { Kind } from '../../../rdf/kind.js';
import { floatingForm } from '../../expressions/numbers/number-spelling.js';
import { floatingNumber, parseDouble } from '../../expressions/numbers/numbers.js';
import { bind, choose, matches, rewrite } from '../../expressions/syntax.js';
import { list, type Sql } from '../../sql/text.js';
import { fits, withoutTrailingZeros } from '../tables/terms.js';
import type { WrittenColumn } from './raw-rows.js';

/** A `word` has no digit, and is no value among numbers or dates. A `code` and a `string` make their column text. */
export type Spelling = Exclude<ColumnType, 'boolean' | 'geometry'> | 'word' | 'code';

const { raw } = String;
const DAY = raw`[1-9]\d{3}-\d\d-\d\d`;
const CLOCK = raw`[T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,12})?)?(Z|[+-](0\d|1[0-3]):[0-5]\d)?`;
/** Characters that composing accents leaves as they are, and of which only the space is trimmed. */
const STABLE = raw`[ -~\xa1-\u02ff\u0391-\u03ce\u0400-\u0482\u2010-\u2027\u20ac\u3041-\u3096\u30a1-\u30fc\u4e00-\u9fff\uac00-\ud7a3\x{1f300}-\x{1faff}]`;
const MAY_BE_NUMBER = raw`^(?!.*\d[-/:_]\d)(?:${CURRENCY}|\P{L}|(?<=[\d.,])[eE])*+\z`;

const is = (pattern: string): Sql => matches('raw', raw`^(?:${pattern})\z`);
const isAny = (patterns: RegExp[]): Sql =>
  patterns.map((pattern) => fits('raw', pattern)).join(' OR ');

/** That of the column `raw`, or NULL if Quadcube must see the cell. */
export function spellingSql({ type, precision }: WrittenColumn): Sql {
  if (precision) return `IF(endswith(raw, 'Infinity'), NULL, 'double')`;
  const isSpecial = isAny([MISSING_WORD, ...TOTAL_LABELS]);
  if (type === 'string') return `IF(${isSpecial}, NULL, 'string')`;
  const isDay = 'try_cast(left(raw, 10) AS DATE) IS NOT NULL';
  return choose(
    [
      [is(raw`0|-?[1-9]\d{0,18}`), "'integer'"],
      [is(raw`-?(0|[1-9]\d{0,39})\.\d{1,40}`), "'decimal'"],
      [is(raw`-?\d(\.\d{1,30})?[eE][+-]?\d\d?`), "'double'"],
      [`${is(DAY)} AND ${isDay}`, "'date'"],
      [`${is(DAY + CLOCK)} AND ${isDay}`, "'dateTime'"],
      [is(raw`0\d{1,60}|[1-9]\d{19,60}`), "'code'"],
      [`NOT ${is(`${STABLE}++`)} OR ${isSpecial} OR ${isAny([TRUE, FALSE, INFINITY])}`, 'NULL'],
      [`NOT ${matches('raw', raw`\d`)}`, "'word'"],
      [`${matches('raw', MAY_BE_NUMBER)} OR ${isAny(DATE_PATTERNS)} OR ${is('#.*[!?]')}`, 'NULL'],
    ],
    "'string'",
  );
}

/** What else tells cells of one spelling apart: whether a point may mark thousands, and whether a narrower type fits. */
export const VARIANT: Sql = `IF(spelling IN ('decimal', 'double', 'dateTime'), concat(${[
  raw`^-?[1-9]\d{0,2}\.\d{3}(?!\d)`,
  raw`\.`,
  raw`^\d+\.\d*0\z`,
  raw`\.0+\z`,
  raw`[T ]00:00(:00(\.0+)?)?(?![:.])`,
]
  .map((pattern) => `int(${matches('raw', pattern)})`)
  .join(', ')}), '')`;

/** The canonical form of `raw` in the type of its `spelling`. */
export function lexicalSql(spelling: Spelling, { precision }: WrittenColumn): Sql {
  if (spelling === 'decimal') return withoutTrailingZeros('raw');
  if (spelling === 'double') return doubleForm(precision === 'float' ? Kind.Float : Kind.Double);
  if (spelling !== 'dateTime') return 'raw';
  const timed = rewrite(`replace(raw, ' ', 'T')`, raw`(T\d\d:\d\d)(?!:)`, '$1:00');
  return rewrite(rewrite(timed, raw`(?:(\.\d*[1-9])|\.)0*+(?!\d)`, '$1'), raw`[+-]00:00\z`, 'Z');
}

function doubleForm(kind: Kind): Sql {
  const number = floatingNumber(kind, parseDouble('raw'));
  return `IF(${parseDouble('raw')} = 0, '0.0E0', ${bind(number, floatingForm)})`;
}

/** The value of `raw` in a column of this type. Undefined if cells of one class might differ in having one. */
export function valueSql(
  spelling: Spelling,
  column: WrittenColumn,
  type: ColumnType,
): Sql | undefined {
  if (type === 'string') return column.precision ? undefined : 'raw';
  if (spelling === 'word') return type === 'geometry' ? undefined : 'NULL';
  const lexical = lexicalSql(spelling, column);
  if (type === spelling) return lexical;
  if (spelling === 'integer' || spelling === 'decimal')
    return type === 'double' ? doubleForm(Kind.Double) : isNumberType(type) ? lexical : undefined;
  if (spelling === 'date' && type === 'dateTime') return `concat(raw, 'T00:00:00')`;
  return spelling === 'dateTime' && type === 'date' ? 'left(raw, 10)' : undefined;
}

/** `spellingSql`, but NULL for a cell that is, or stands for, one of the `words`. */
export function spellingWithout(column: WrittenColumn, words: string[]): Sql {
  return bind(spellingSql(column), (spelling) => {
    const respelled = (['decimal', 'double', 'dateTime'] as const).filter((own) =>
      words.some((word) => (own === 'double' ? /^-?\d\.\d+E/ : /^-?\d/).test(word)),
    );
    const forms = [
      'raw',
      ...respelled.map((own) => `IF(${spelling} = '${own}', ${lexicalSql(own, column)}, NULL)`),
    ];
    return `IF(${forms.map((form) => `${form} IN ${list(words)}`).join(' OR ')}, NULL, ${spelling})`;
  });
}
