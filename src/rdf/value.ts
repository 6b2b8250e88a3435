/** What a term means: the form in which expressions work on it. */
import { digitsOf } from '../runtime/big-integers.js';
import { readValue } from './datatypes.js';
import { type Decimal, formatDecimal, nearestDouble } from './decimal.js';
import { type Duration, formatDuration } from './duration.js';
import { formatDouble, formatFloat } from './floating.js';
import { toInteger } from './integer.js';
import { isNumericKind, isStringKind, Kind } from './kind.js';
import { formatMoment, type Moment } from './moment.js';
import {
  iri,
  iriValue,
  isBlankNode,
  isIri,
  isTripleTerm,
  literal,
  literalParts,
  type Direction,
  type Term,
} from './term.js';
import type {
  BooleanValue,
  DecimalValue,
  FloatingValue,
  IntegerValue,
  IriValue,
  NumericValue,
  StringValue,
  TemporalValue,
  Value,
} from './value-types.js';
import { rdf, XSD, xsd } from './vocabulary.js';

export type * from './value-types.js';

export const isNumeric = (value: Value): value is NumericValue => isNumericKind(value.kind);

export const isString = (value: Value): value is StringValue => isStringKind(value.kind);

export const isMoment = (temporal: Moment | Duration): temporal is Moment => 'instant' in temporal;

const TRUE: BooleanValue = { kind: Kind.Boolean, term: literal('true', xsd.boolean), truth: true };
const FALSE: BooleanValue = { ...TRUE, term: literal('false', xsd.boolean), truth: false };

export const booleanValue = (truth: boolean): BooleanValue => (truth ? TRUE : FALSE);

export function integerValue(whole: number | bigint): IntegerValue {
  return { kind: Kind.Integer, term: undefined, integer: toInteger(whole) };
}

export function decimalValue(decimal: Decimal): DecimalValue {
  return { kind: Kind.Decimal, term: undefined, decimal };
}

/** A decimal that is written without a point if it is whole: `3` rather than `3.0`. */
export function shortDecimalValue(decimal: Decimal): DecimalValue {
  return { kind: Kind.Decimal, term: literal(formatDecimal(decimal), xsd.decimal), decimal };
}

export function floatingValue(kind: FloatingValue['kind'], number: number): FloatingValue {
  return { kind, term: undefined, number: kind === Kind.Float ? Math.fround(number) : number };
}

export function temporalValue(temporal: Moment | Duration): TemporalValue {
  return { kind: Kind.Temporal, term: undefined, temporal };
}

export function stringValue(text: string, language = '', direction?: Direction): StringValue {
  if (language && direction)
    return {
      kind: Kind.DirLangString,
      term: undefined,
      text,
      language: language.toLowerCase(),
      direction,
    };
  return language
    ? { kind: Kind.LangString, term: undefined, text, language: language.toLowerCase() }
    : { kind: Kind.String, term: undefined, text, language };
}

/** `absolute` must pass `isAbsoluteIri`. */
export function iriValueOf(absolute: string): IriValue {
  return { kind: Kind.Iri, term: undefined, iri: absolute };
}

export function valueOf(term: Term): Value {
  if (isIri(term)) return { kind: Kind.Iri, term, iri: iriValue(term) };
  if (isBlankNode(term)) return { kind: Kind.BlankNode, term };
  if (isTripleTerm(term)) return { kind: Kind.TripleTerm, term };
  const { lexical, language, datatype, direction } = literalParts(term);
  if (direction) return { kind: Kind.DirLangString, term, text: lexical, language, direction };
  if (language) return { kind: Kind.LangString, term, text: lexical, language };
  if (datatype === xsd.string) return { kind: Kind.String, term, text: lexical, language };
  return readValue(lexical, datatype, term) ?? { kind: Kind.OtherLiteral, term };
}

/** The very term a value was read from, or the canonical one of a computed value. */
export function termOf(value: Value): Term {
  if (value.term !== undefined) return value.term;
  if (value.kind === Kind.Iri) return iri(value.iri);
  if (isString(value)) return literal(value.text, xsd.string, value.language, value.direction);
  // No canonical form holds a character that needs escaping.
  return `"${lexicalForm(value) ?? ''}"^^<${datatypeOf(value) ?? ''}>`;
}

/** What STR gives: undefined for a blank node and a triple term. */
export function lexicalForm(value: Value): string | undefined {
  if (isString(value)) return value.text;
  if (value.kind === Kind.Iri) return value.iri;
  if (value.kind === Kind.BlankNode || value.kind === Kind.TripleTerm) return undefined;
  if (value.kind === Kind.OtherLiteral) return literalParts(value.term).lexical;
  return value.term === undefined ? canonicalForm(value) : literalParts(value.term).lexical;
}

export function canonicalForm(value: BooleanValue | TemporalValue | NumericValue): string {
  switch (value.kind) {
    case Kind.Boolean:
      return String(value.truth);
    case Kind.Integer:
      return digitsOf(value.integer);
    case Kind.Decimal: {
      const form = formatDecimal(value.decimal);
      return form.includes('.') ? form : `${form}.0`;
    }
    case Kind.Float:
      return formatFloat(value.number);
    case Kind.Double:
      return formatDouble(value.number);
    case Kind.Temporal: {
      const { temporal } = value;
      return isMoment(temporal) ? formatMoment(temporal) : formatDuration(temporal);
    }
  }
}

const COMPUTED_DATATYPES: Partial<Record<Kind, string>> = {
  [Kind.String]: xsd.string,
  [Kind.LangString]: rdf.langString,
  [Kind.DirLangString]: rdf.dirLangString,
  [Kind.Boolean]: xsd.boolean,
  [Kind.Integer]: xsd.integer,
  [Kind.Decimal]: xsd.decimal,
  [Kind.Float]: xsd.float,
  [Kind.Double]: xsd.double,
};

/** Undefined unless the value is a literal. */
export function datatypeOf(value: Value): string | undefined {
  if (value.kind === Kind.TripleTerm) return undefined;
  if (value.kind >= Kind.OtherLiteral && value.term !== undefined) {
    return literalParts(value.term).datatype;
  }
  return value.kind === Kind.Temporal ? XSD + value.temporal.type : COMPUTED_DATATYPES[value.kind];
}

/** The nearest double. */
export function doubleOf(value: NumericValue): number {
  if (value.kind === Kind.Integer) return Number(value.integer);
  return value.kind === Kind.Decimal ? nearestDouble(value.decimal) : value.number;
}
