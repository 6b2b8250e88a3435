/** An operand as the type that a function needs, or NULL if it is of another. */
import { Kind } from '../../rdf/kind.js';
import { literal } from '../../rdf/term.js';
import {
  doubleOf as doubleOfValue,
  isNumeric,
  isString,
  lexicalForm,
  termOf,
} from '../../rdf/value.js';
import { xsd } from '../../rdf/vocabulary.js';
import { effectiveBoolean } from '../../sparql/functions/compare.js';
import { list, type Sql, text } from '../sql/text.js';
import { numberForm, numberTerm } from './numbers/number-spelling.js';
import {
  constantNumber,
  doubleOf,
  doubleOfTerm,
  exactNumber,
  isExactSql,
  isNumberSql,
  kindOfNumber,
  NO_NUMBER,
  readNumber,
} from './numbers/numbers.js';
import { familyOf, mayBe, type Operand, stringOperand, termOperand } from './operand.js';
import { bind, choose, doubleSql, matches, NO_STRING, NO_TRUTH, when } from './syntax.js';
import { TRUTH_TYPED_TERMS } from './term-forms.js';
import {
  isPlainSql,
  isStringSql,
  lexicalOf,
  quoted,
  strOf,
  suffixOf,
  typedTerm,
} from './term-parts.js';

const textOrNull = (value: string | undefined): Sql =>
  value === undefined ? NO_STRING : text(value);

export function asTerm(operand: Operand): Sql {
  switch (operand.type) {
    case 'constant':
      return textOrNull(operand.value && termOf(operand.value));
    case 'term':
      return operand.sql;
    case 'string':
      return quoted(operand.sql);
    case 'number':
      return bind(operand.sql, (number) => numberTerm(number, operand.spelling));
    default:
      return typedTerm(`string(${operand.sql})`, xsd[operand.type]);
  }
}

/** What STR gives. */
export function asLexical(operand: Operand): Sql {
  switch (operand.type) {
    case 'constant':
      return textOrNull(operand.value && lexicalForm(operand.value));
    case 'term':
      return bind(operand.sql, strOf);
    case 'number':
      return bind(operand.sql, (number) => numberForm(number, operand.spelling));
    default:
      return `string(${operand.sql})`;
  }
}

export function asNumber(operand: Operand): Sql {
  switch (operand.type) {
    case 'constant':
      return operand.value && isNumeric(operand.value) ? constantNumber(operand.value) : NO_NUMBER;
    case 'number':
      return operand.sql;
    case 'integer':
      return bind(operand.sql, (n) => when(`${n} IS NOT NULL`, exactNumber(Kind.Integer, n, 0)));
    default:
      return mayBe(operand, 'number') ? bind(operand.sql, readNumber) : NO_NUMBER;
  }
}

/** The nearest double, though perhaps with the wrong sign on a zero. */
export function asDouble(operand: Operand): Sql {
  if (operand.type === 'integer') return `double(${operand.sql})`;
  if (operand.type === 'term')
    return bind(operand.sql, (term) => when(isNumberSql(term), doubleOfTerm(term)));
  if (operand.type === 'constant' && operand.value && isNumeric(operand.value))
    return doubleSql(doubleOfValue(operand.value));
  return bind(asNumber(operand), doubleOf);
}

export const isTrueTerm = (term: Sql): Sql =>
  `${term} IN ${list(['true', '1'].map((form) => literal(form, xsd.boolean)))}`;

const isTrueDouble = (double: Sql): Sql => `nanvl(${double}, 0D) <> 0`;

export const isTrueNumber = (number: Sql): Sql =>
  `IF(${isExactSql(number)}, ${number}.units <> '0', ${isTrueDouble(`${number}.value`)})`;

function truthOfTerm(term: Sql): Sql {
  const isExact = `${kindOfNumber(term)} < ${Kind.Float}`;
  const hasDigit = matches(term, '^"[^"]*[1-9]');
  return choose([
    [isTrueTerm(term), 'true'],
    [isStringSql(term), `NOT startswith(${term}, '""')`],
    [isNumberSql(term), `IF(${isExact}, ${hasDigit}, ${isTrueDouble(doubleOfTerm(term))})`],
    [matches(term, TRUTH_TYPED_TERMS), 'false'],
  ]);
}

/** https://www.w3.org/TR/sparql11-query/#ebv */
export function asTruth(operand: Operand): Sql {
  switch (operand.type) {
    case 'constant':
      return String((operand.value && effectiveBoolean(operand.value)) ?? NO_TRUTH);
    case 'boolean':
      return operand.sql;
    case 'string':
      return `(${operand.sql} <> '')`;
    case 'integer':
      return `(${operand.sql} <> 0)`;
    case 'number':
      return bind(operand.sql, isTrueNumber);
    case 'term':
      return bind(operand.sql, truthOfTerm);
  }
}

/** The text of a string without a language. */
export function asPlainText(operand: Operand): Sql {
  if (operand.type === 'term')
    return bind(operand.sql, (term) => when(isPlainSql(term), lexicalOf(term)));
  return tagOf(operand) === NO_TAG ? asText(operand) : NO_STRING;
}

/** The text of a string, with a language or without. */
export function asText(operand: Operand): Sql {
  if (operand.type === 'term')
    return bind(operand.sql, (term) => when(isStringSql(term), lexicalOf(term)));
  if (operand.type === 'string') return operand.sql;
  return familyOf(operand) === 'string' ? asLexical(operand) : NO_STRING;
}

export const NO_TAG: Sql = "''";

/** Of a string: `@en`, `@en--ltr`, or nothing. */
export function tagOf(operand: Operand): Sql {
  if (operand.type === 'term') return suffixOf(operand.sql);
  if (operand.type !== 'constant' || !operand.value || !isString(operand.value)) return NO_TAG;
  const { language, direction } = operand.value;
  return language ? text(`@${language}${direction ? `--${direction}` : ''}`) : NO_TAG;
}

/** The string with a text and a tag as `tagOf` gives it. */
export const tagged = (content: Sql, tag: Sql): Operand =>
  tag === NO_TAG
    ? stringOperand(content)
    : termOperand(`concat(${quoted(content)}, ${tag})`, 'string');

/** True, or NULL for an error. */
export function isPresent(operand: Operand): Sql {
  if (operand.type === 'constant') return operand.value ? 'true' : NO_TRUTH;
  return `(${operand.sql} IS NOT NULL OR NULL)`;
}
