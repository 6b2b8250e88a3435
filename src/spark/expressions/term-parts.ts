/**
 * Taking canonical terms apart and putting them together. An argument may be repeated in the
 * result, so it should be a name, unless the function says otherwise.
 */
import { type Sql, text } from '../sql/text.js';
import { bind, choose, rewrite } from './syntax.js';

export const isTripleTermSql = (term: Sql): Sql => `startswith(${term}, '<<')`;
export const isIriSql = (term: Sql): Sql =>
  `(startswith(${term}, '<') AND NOT ${isTripleTermSql(term)})`;
/** An IRI or a blank node: what may be a subject, or name a graph. */
export const isNodeSql = (term: Sql): Sql => `(${isIriSql(term)} OR ${isBlankSql(term)})`;
export const isBlankSql = (term: Sql): Sql => `startswith(${term}, '_')`;
export const isLiteralSql = (term: Sql): Sql => `startswith(${term}, '"')`;
export const isPlainSql = (term: Sql): Sql => `endswith(${term}, '"')`;
/** Whether the term is a literal that ends in a datatype. */
export const isTypedSql = (term: Sql): Sql => `(${term} LIKE '"%>')`;
/** With a language tag or without. */
export const isStringSql = (term: Sql): Sql =>
  `(${isLiteralSql(term)} AND NOT endswith(${term}, '>'))`;

/** No language tag has two hyphens in a row. */
export const hasDirectionSql = (term: Sql): Sql =>
  `(${isLiteralSql(term)} AND right(${term}, 5) IN ('--ltr', '--rtl'))`;

export const hasDatatype = (term: Sql, datatype: string): Sql =>
  `endswith(${term}, ${text(`^<${datatype}>`)})`;

/** What follows a literal's text: nothing, `@en`, `@en--ltr` or `^^<datatype>`. */
export const suffixOf = (literal: Sql): Sql => `substring_index(${literal}, '"', -1)`;

/** The text of an IRI, or of a plain string without escapes. */
export const inside = (term: Sql): Sql => `substr(${term}, 2, length(${term}) - 2)`;

/** The text of a literal without escapes, as any well-typed number or date is. */
export const simpleLexical = (literal: Sql): Sql =>
  `substring_index(substr(${literal}, 2), '"', 1)`;

export const hasEscapes = (term: Sql): Sql => `contains(${term}, ${text('\\')})`;

/** The text of any literal. Canonical escapes are JSON's. */
export function lexicalOf(literal: Sql): Sql {
  const json = rewrite(literal, '(?s)^(.*").*', '[$1]');
  const unescaped = `from_json(${json}, 'array<string>')[0]`;
  return choose([[hasEscapes(literal), unescaped]], simpleLexical(literal));
}

/** What STR gives: NULL for a blank node or a triple term. */
export const strOf = (term: Sql): Sql =>
  choose([
    [isIriSql(term), inside(term)],
    [isLiteralSql(term), lexicalOf(term)],
  ]);

/** The plain string with this text, which may be any SQL. JSON escapes all that we do, but DEL. */
export function quoted(content: Sql): Sql {
  return bind(content, (value) => {
    const json = rewrite(`to_json(array(${value}))`, String.raw`^\[|\]\z`, '');
    const needsEscapes = `${value} RLIKE ${text(String.raw`["\\\x00-\x1f\x7f]`)}`;
    const escaped = `replace(${json}, chr(127), ${text('\\u007F')})`;
    return choose([[needsEscapes, escaped]], `concat('"', ${value}, '"')`);
  });
}

/** `lexical` may be any SQL, but must give a text that needs no escapes. */
export const typedTerm = (lexical: Sql, datatype: string): Sql =>
  `concat('"', ${lexical}, ${text(`"^^<${datatype}>`)})`;
