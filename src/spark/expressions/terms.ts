/** Functions on RDF terms: https://www.w3.org/TR/sparql11-query/#func-rdfTerms */
import { iri } from '../../rdf/term.js';
import { rdf, xsd } from '../../rdf/vocabulary.js';
import { type Sql, text } from '../sql/text.js';
import { asLexical, asPlainText, asTerm, isPresent } from './conversions.js';
import { makeIri } from './text/iris.js';
import { isNumberSql } from './numbers/numbers.js';
import {
  booleanOperand,
  type Family,
  familyOf,
  type Operand,
  stringOperand,
  termOperand,
  type Translation,
  type Translations,
} from './operand.js';
import { bind, choose, matches, when } from './syntax.js';
import {
  hasDirectionSql,
  isBlankSql,
  isIriSql,
  isLiteralSql,
  isPlainSql,
  isStringSql,
  isTripleTermSql,
  isTypedSql,
  suffixOf,
} from './term-parts.js';

/** `ofNative` answers for an operand that is not held as a term, and so is a literal. */
function test(ofTerm: (term: Sql) => Sql, ofNative: (family?: Family) => boolean): Translation {
  return ([operand]) =>
    booleanOperand(
      operand.type === 'term'
        ? ofTerm(operand.sql)
        : `(${isPresent(operand)} = ${ofNative(familyOf(operand))})`,
    );
}

const languageOf = (term: Sql): Sql =>
  choose([
    [isTypedSql(term), "''"],
    [isLiteralSql(term), `substring_index(substr(${suffixOf(term)}, 2), '--', 1)`],
  ]);

const directionOf = (term: Sql): Sql =>
  choose([
    [hasDirectionSql(term), `right(${term}, 3)`],
    [isLiteralSql(term), "''"],
  ]);

const hasLanguage = (term: Sql): Sql => `(${isStringSql(term)} AND NOT ${isPlainSql(term)})`;

const datatypeOf = (term: Sql): Sql =>
  choose([
    [isTypedSql(term), `substr(${suffixOf(term)}, 3)`],
    [isPlainSql(term), text(iri(xsd.string))],
    [hasDirectionSql(term), text(iri(rdf.dirLangString))],
    [isLiteralSql(term), text(iri(rdf.langString))],
  ]);

/** A plain string with a suffix. Its escapes stay as they are. */
function withSuffix(lexical: Operand, suffix: Sql): Sql {
  const plain =
    lexical.type === 'string'
      ? asTerm(lexical)
      : bind(asTerm(lexical), (term) => when(isPlainSql(term), term));
  return `concat(${plain}, ${suffix})`;
}

const datatypeSuffix = (type: Sql): Sql =>
  choose([
    [`${type} = ${text(iri(xsd.string))}`, "''"],
    [
      `${isIriSql(type)} AND ${type} <> ${text(iri(rdf.langString))} AND ${type} <> ${text(iri(rdf.dirLangString))}`,
      `concat('^^', ${type})`,
    ],
  ]);

const languageSuffix = (tag: Sql): Sql =>
  when(matches(tag, String.raw`^[A-Za-z]+(-[A-Za-z0-9]+)*+\z`), `concat('@', lower(${tag}))`);

const directionSuffix = (direction: Sql): Sql =>
  when(`${direction} IN ('ltr', 'rtl')`, `concat('--', ${direction})`);

export const termTranslations: Translations = {
  isiri: test(isIriSql, () => false),
  isblank: test(isBlankSql, () => false),
  isliteral: test(isLiteralSql, () => true),
  istriple: test(isTripleTermSql, () => false),
  haslang: test(hasLanguage, () => false),
  haslangdir: test(hasDirectionSql, () => false),
  isnumeric: test(isNumberSql, (family) => family === 'number'),
  str: ([operand]) => stringOperand(asLexical(operand)),
  lang: ([operand]) => stringOperand(bind(asTerm(operand), languageOf)),
  langdir: ([operand]) => stringOperand(bind(asTerm(operand), directionOf)),
  datatype: ([operand]) => termOperand(bind(asTerm(operand), datatypeOf), 'resource'),
  iri: makeIri,
  strdt: ([lexical, type]) => termOperand(withSuffix(lexical, bind(asTerm(type), datatypeSuffix))),
  strlang: ([lexical, tag]) =>
    termOperand(withSuffix(lexical, bind(asPlainText(tag), languageSuffix)), 'string'),
  strlangdir([lexical, tag, direction]) {
    const language = bind(asPlainText(tag), languageSuffix);
    const suffix = `concat(${language}, ${bind(asPlainText(direction), directionSuffix)})`;
    return termOperand(withSuffix(lexical, suffix), 'string');
  },
};
