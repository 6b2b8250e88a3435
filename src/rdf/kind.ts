/** What the dictionary knows of a term without decoding its text. Data folders hold these numbers. */
export const Kind = {
  Unbound: 0,
  BlankNode: 1,
  Iri: 2,
  // From here to Double, literals.
  String: 3,
  LangString: 4,
  /** With a base direction after its language: `"x"@ar--rtl`. */
  DirLangString: 5,
  /** A literal of a datatype we do not interpret, or an ill-typed one. */
  OtherLiteral: 6,
  // From here on, different terms may be equal by value.
  Boolean: 7,
  /** A date, a time or a duration. */
  Temporal: 8,
  // For the four kinds of number, the dictionary also holds the nearest double.
  /** xsd:integer and the types derived from it. */
  Integer: 9,
  Decimal: 10,
  Float: 11,
  Double: 12,
  /** `<<( s p o )>>`. It is no literal, and sorts after them all. */
  TripleTerm: 13,
} as const;

export type Kind = (typeof Kind)[keyof typeof Kind];

/** Whether `=` may hold between different terms of this kind, or fail between the same (NaN). */
export const comparesByValue = (kind: number): boolean => kind >= Kind.Boolean;

/** A string, with or without a language and a direction. */
export const isStringKind = (kind: number): boolean =>
  kind >= Kind.String && kind <= Kind.DirLangString;

export const isNumericKind = (kind: number): boolean => kind >= Kind.Integer && kind <= Kind.Double;

export const isLiteralKind = (kind: number): boolean => kind >= Kind.String && kind <= Kind.Double;
