/** The shape of each kind of value. */
import type { Decimal } from './decimal.js';
import type { Duration } from './duration.js';
import type { Integer } from './integer.js';
import type { Kind } from './kind.js';
import type { Moment } from './moment.js';
import type { Direction, Term } from './term.js';

type Of<Name extends keyof typeof Kind, Fields> = Readonly<
  {
    kind: (typeof Kind)[Name];
    /** The term this was read from. A computed value has none until one is needed. */
    term: Term | undefined;
  } & Fields
>;

export type BlankNodeValue = Of<'BlankNode', { term: Term }>;
export type IriValue = Of<'Iri', { iri: string }>;
/** `language` is in lower case, and empty for Kind.String. Only Kind.DirLangString has a direction. */
export type StringValue = Of<
  'String' | 'LangString' | 'DirLangString',
  { text: string; language: string; direction?: Direction }
>;
/** `tripleTermParts` takes its term apart. */
export type TripleValue = Of<'TripleTerm', { term: Term }>;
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
  | NumericValue
  | TripleValue;
