/** From a term as a line spells it to its canonical form, in SQL. Each takes a column or a variable. */
import { rdf, xsd } from '../../rdf/vocabulary.js';
import { text, type Sql } from '../sql/text.js';
import { CODE_POINT, NOT_IN_IRI } from './line-grammar.js';

const { raw } = String;

const SHORT_ESCAPES = {
  '"': '"',
  '\\': '\\',
  '\b': 'b',
  '\t': 't',
  '\n': 'n',
  '\f': 'f',
  '\r': 'r',
};

/** Replaces each piece of `value` that `piece` matches. The pieces must cover it. */
function mapPieces(value: Sql, piece: string, replacement: (piece: Sql) => Sql): Sql {
  const pieces = `regexp_extract_all(${value}, ${text(`(?s)${piece}`)}, 0)`;
  return `array_join(transform(${pieces}, piece -> ${replacement('piece')}), '')`;
}

const isCodePoint = (piece: Sql): Sql => `left(${piece}, 2) IN (${text('\\u')}, ${text('\\U')})`;

/** The character of an escape, by way of UTF-16. */
function characterOf(escape: Sql): Sql {
  const beyond = `(CAST(conv(substr(${escape}, 3), 16, 10) AS INT) - 65536)`;
  const units = `IF(${beyond} < 0, right(${escape}, 4),
    concat(hex(55296 + ${beyond} DIV 1024), hex(56320 + ${beyond} % 1024)))`;
  return `decode(unhex(${units}), 'UTF-16BE')`;
}

/** The IRI of a term, or its datatype's, unescaped and without brackets. NULL if it has neither. */
export function iriIn(term: Sql): Sql {
  const written = `regexp_extract(${term}, ${text(raw`<([^<>]*+)>\z`)}, 1)`;
  const unescaped = mapPieces(
    written,
    raw`[^\\]++|${CODE_POINT}|.`,
    (piece) => `IF(${isCodePoint(piece)}, ${characterOf(piece)}, ${piece})`,
  );
  return `IF(endswith(${term}, '>'), ${unescaped}, NULL)`;
}

/** `iri` is what `iriIn` gave for the term. What no IRI may hold is percent-encoded, and an untagged rdf:langString is a plain string. */
export function canonicalTerm(term: Sql, iri: Sql): Sql {
  const encoded = mapPieces(
    iri,
    `${NOT_IN_IRI.replace('[', '[^')}++|.`,
    (piece) => `IF(${piece} RLIKE ${text(NOT_IN_IRI)}, concat('%', hex(${piece})), ${piece})`,
  );
  const bracketed = `concat('<', ${encoded}, '>')`;
  const language = `lower(regexp_extract(${term}, ${text(raw`@[\w-]++\z`)}, 0))`;
  const suffix = `CASE WHEN ${iri} IS NULL THEN ${language}
    WHEN ${iri} IN (${text(xsd.string)}, ${text(rdf.langString)}, ${text(rdf.dirLangString)}) THEN ''
    ELSE concat('^^', ${bracketed}) END`;
  return `CASE left(${term}, 1) WHEN '<' THEN ${bracketed}
    WHEN '"' THEN concat('"', ${lexicalIn(term)}, '"', ${suffix}) ELSE ${term} END`;
}

function lexicalIn(literal: Sql): Sql {
  const written = `regexp_extract(${literal}, ${text(raw`^"((?:[^"\\]++|\\.)*+)"`)}, 1)`;
  const short = Object.entries(SHORT_ESCAPES).map(
    ([character, letter]) => `WHEN c = ${text(character)} THEN ${text(`\\${letter}`)}`,
  );
  const escaped = `CASE ${short.join(' ')}
    WHEN c < ' ' OR c = ${text('\x7f')} THEN concat(${text('\\u00')}, hex(c)) ELSE c END`;
  return mapPieces(
    written,
    raw`[^\\\x00-\x1f\x7f]++|${CODE_POINT}|\\.|.`,
    (piece) => `transform(array(CASE WHEN ${isCodePoint(piece)} THEN ${characterOf(piece)}
      WHEN ${piece} = ${text("\\'")} THEN ${text("'")} ELSE ${piece} END), c -> ${escaped})[0]`,
  );
}
