/** A table's values and rows as terms: `formats/tables/rdf/{table-terms,key-texts}.ts` in SQL. Arguments are repeated. */
import type { TableDescription } from '../../../formats/tables/description.js';
import { isNumberType, PLAIN_NUMERAL } from '../../../formats/tables/rdf/key-texts.js';
import { keyTypeOf } from '../../../formats/tables/rdf/link-targets.js';
import { rowNamespaceOf } from '../../../formats/tables/rdf/names.js';
import type { ColumnType } from '../../../formats/tables/table.js';
import { geo, XSD } from '../../../rdf/vocabulary.js';
import { bind, bindAll, choose, matches, rewrite } from '../../expressions/syntax.js';
import { isLiteralSql, lexicalOf, quoted } from '../../expressions/term-parts.js';
import { encodeForUri } from '../../expressions/text/strings.js';
import { text, type Sql } from '../../sql/text.js';

/** Whether a text fits a pattern of ours, whose `$` is the very end. */
export const fits = (value: Sql, { source, flags }: RegExp): Sql =>
  matches(
    value,
    (flags.includes('i') ? '(?iu)' : '') + source.replace(/(?<!\\)\$(?=[)|]|$)/g, '\\z'),
  );

export function literalSql(lexical: Sql, type: ColumnType): Sql {
  if (type === 'string') return quoted(lexical);
  const datatype = type === 'geometry' ? geo.wktLiteral : XSD + type;
  const content = type === 'geometry' ? quoted(lexical) : `'"', ${lexical}, '"'`;
  return `concat(${content}, ${text(`^^<${datatype}>`)})`;
}

/** Of a plain numeral. */
export const withoutTrailingZeros = (numeral: Sql): Sql =>
  rewrite(rewrite(numeral, String.raw`(?:(\.\d*[1-9])|\.)0*\z`, '$1'), String.raw`^-0\z`, '0');

export function keyTextSql(lexical: Sql, type: ColumnType, keyType?: ColumnType): Sql {
  if (type === 'double') return doubleKey(lexical);
  if (type === 'integer' || (!isNumberType(type) && !isNumberType(keyType))) return lexical;
  return `IF(${fits(lexical, PLAIN_NUMERAL)}, ${withoutTrailingZeros(lexical)}, ${lexical})`;
}

/** From the canonical form to JavaScript's. */
function doubleKey(lexical: Sql): Sql {
  const parts = [
    rewrite(lexical, String.raw`^-|\.|0*E.*`, ''),
    `try_cast(substring_index(${lexical}, 'E', -1) AS INT)`,
  ];
  const unsigned = bindAll(parts, ([digits, power]) => {
    const pointed = (at: Sql) => `rtrim('.', overlay(${digits} PLACING '.' FROM ${at} FOR 0))`;
    return choose(
      [
        [`${power} > 20`, `concat(${pointed('2')}, 'e+', ${power})`],
        [`${power} < -6`, `concat(${pointed('2')}, 'e', ${power})`],
        [`${power} < 0`, `concat('0.', repeat('0', -1 - ${power}), ${digits})`],
        [`${power} < length(${digits})`, pointed(`${power} + 2`)],
      ],
      `rpad(${digits}, ${power} + 1, '0')`,
    );
  });
  const signed = `concat(IF(startswith(${lexical}, '-'), '-', ''), ${unsigned})`;
  const isZero = `${lexical} IN ('0.0E0', '-0.0E0')`;
  return choose(
    [
      [isZero, "'0'"],
      [`contains(${lexical}, 'E')`, signed],
    ],
    lexical,
  );
}

const rowStart = (table: TableDescription) => `<${rowNamespaceOf(table)}`;

export function keyedNodeSql(table: TableDescription, keyText: Sql): Sql {
  const encoded = bind(keyText, (key) =>
    choose([[`${key} IN ('.', '..')`, `replace(${key}, '.', '%2E')`]], encodeForUri(key)),
  );
  return `concat(${text(rowStart(table))}, ${encoded}, '>')`;
}

/** What a cell becomes. `target` is the table that its column links to. */
export function objectSql(lexical: Sql, type: ColumnType, target?: TableDescription): Sql {
  if (!target) return literalSql(lexical, type);
  return keyedNodeSql(target, keyTextSql(lexical, type, keyTypeOf(target)));
}

export const isRowOf = (table: TableDescription, node: Sql): Sql =>
  `startswith(${node}, ${text(rowStart(table))})`;

/** What follows the table's namespace in the IRI of a row. */
export const rowNameOf = (table: TableDescription, node: Sql): Sql =>
  `rtrim('>', substr(${node}, ${[...rowStart(table)].length + 1}))`;

/** The text of the cell that gave this object. */
export function cellTextSql(object: Sql, target: TableDescription | undefined): Sql {
  const key = (table: TableDescription) =>
    `try_url_decode(replace(${rowNameOf(table, object)}, '+', '%2B'))`;
  const known = choose([
    [isLiteralSql(object), lexicalOf(object)],
    target !== undefined && [isRowOf(target, object), key(target)],
  ]);
  return `coalesce(${known}, ${object})`;
}
