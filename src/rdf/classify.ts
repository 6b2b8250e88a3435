import { readValue } from './datatypes.js';
import { isDecimalForm } from './decimal.js';
import { Kind } from './kind.js';
import { hasDirection, isBlankNode, isIri, isTripleTerm, literalParts, type Term } from './term.js';
import { doubleOf, isNumeric } from './value.js';
import { XSD, xsd } from './vocabulary.js';

const typed = (lexical: string, types: string) =>
  new RegExp(`^"${lexical}"\\^\\^<${XSD.replaceAll('.', '\\.')}(?:${types})>$`);

/** Any day but a leap day. */
const DATE = String.raw`[1-9]\d{3}-(?!02-(?:29|30)|(?:0[2469]|11)-31)(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d`;

/** The commonest typed literals, in forms that are sure to be valid without working out a value. */
const SMALL_INTEGER = typed(String.raw`-?\d{1,9}`, 'integer|int|long');
const PLAIN_DATE = typed(`${DATE}Z?`, 'date');
const PLAIN_DATE_TIME = typed(`${DATE}T${TIME}Z?`, 'dateTime');

/** A term's kind, and for a number the nearest double. */
export function classifyTerm(term: Term): { kind: Kind; number: number } {
  if (isIri(term)) return { kind: Kind.Iri, number: NaN };
  if (isBlankNode(term)) return { kind: Kind.BlankNode, number: NaN };
  if (term.endsWith('"')) return { kind: Kind.String, number: NaN };
  if (!term.endsWith('>'))
    return { kind: hasDirection(term) ? Kind.DirLangString : Kind.LangString, number: NaN };
  if (isTripleTerm(term)) return { kind: Kind.TripleTerm, number: NaN };
  if (SMALL_INTEGER.test(term)) return { kind: Kind.Integer, number: parseInt(term.slice(1)) + 0 };
  if (PLAIN_DATE.test(term) || PLAIN_DATE_TIME.test(term))
    return { kind: Kind.Temporal, number: NaN };
  const { lexical, datatype } = literalParts(term);
  return classifyLiteral(lexical, datatype);
}

/** The kind of a literal with a datatype other than a string's, and for a number the nearest double. */
export function classifyLiteral(lexical: string, datatype: string): { kind: Kind; number: number } {
  if (datatype === xsd.decimal && isDecimalForm(lexical)) {
    // No bigint is needed for this. Adding 0 turns -0, which no decimal is, into 0.
    return { kind: Kind.Decimal, number: Number(lexical) + 0 };
  }
  if (datatype === xsd.integer && /^[+-]?\d+$/.test(lexical))
    return { kind: Kind.Integer, number: Number(lexical) + 0 };
  const value = readValue(lexical, datatype);
  if (!value) return { kind: Kind.OtherLiteral, number: NaN };
  return { kind: value.kind, number: isNumeric(value) ? doubleOf(value) : NaN };
}
