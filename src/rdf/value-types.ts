/** The shape of each kind of value. */
import type { Decimal } from './decimal.js';
import type { Duration } from './duration.js';
import type { Integer } from './integer.js';
import type { Kind } from './kind.js';
import type { Moment } from './moment.js';
import type { Term } from './term.js';

type Of<Name extends keyof typeof Kind, Fields> = Readonly<
  {
    kind: (typeof Kind)[Name];
    /** The term this was read from. A computed value has none until one is needed. */
    term: Term | undefined;
  } & Fields
>;

export type BlankNodeValue = Of<'BlankNode', { term: Term }>;
export type IriValue = Of<'Iri', { iri: string }>;
/** `language` is in lower case, and empty for Kind.String. */
export type StringValue = Of<'String' | 'LangString', { text: string; language: string }>;
export type OtherValue = Of<'OtherLiteral', { term: Term }>;
export type BooleanValue = Of<'Boolean', { truth: boolean }>;
export type TemporalValue = Of<'Temporal', { temporal: Moment | Duration }>;
export type IntegerValue = Of<'Integer', { integer: Integer }>;
export type DecimalValue = Of<'Decimal', { decimal: Decimal }>;
export type FloatingValue = Of<'Float' | 'Double', { number: number }>;
export type NumericValue = IntegerValue | DecimalValue | FloatingValue;

export type Value =
  | BlankNodeValue
  | IriValue
  | StringValue
  | OtherValue
  | BooleanValue
  | TemporalValue
  | NumericValue;
