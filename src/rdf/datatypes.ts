/** The datatypes we interpret, other than strings, and how each reads a lexical form. */
import { parseDecimal } from './decimal.js';
import { DURATION_TYPES, parseDuration } from './duration.js';
import { parseDouble } from './floating.js';
import { INTEGER_RANGES, parseInteger } from './integer.js';
import { Kind } from './kind.js';
import { MOMENT_TYPES, parseMoment } from './moment.js';
import type { Term } from './term.js';
import type { Value } from './value-types.js';
import { XSD, xsd } from './vocabulary.js';

type Reader = (lexical: string, term: Term | undefined) => Value | undefined;

const TRUTHS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

const READERS = new Map<string, Reader>();

READERS.set(xsd.boolean, (lexical, term) => {
  const truth = TRUTHS.get(lexical);
  return truth === undefined ? undefined : { kind: Kind.Boolean, term, truth };
});

for (const [datatype, [least, greatest]] of INTEGER_RANGES) {
  READERS.set(datatype, (lexical, term) => {
    const integer = parseInteger(lexical);
    if (integer === undefined || integer < least || integer > greatest) return undefined;
    return { kind: Kind.Integer, term, integer };
  });
}

READERS.set(xsd.decimal, (lexical, term) => {
  const decimal = parseDecimal(lexical);
  return decimal && { kind: Kind.Decimal, term, decimal };
});

READERS.set(xsd.float, (lexical, term) => {
  const number = parseDouble(lexical);
  return number === undefined ? undefined : { kind: Kind.Float, term, number: Math.fround(number) };
});

READERS.set(xsd.double, (lexical, term) => {
  const number = parseDouble(lexical);
  return number === undefined ? undefined : { kind: Kind.Double, term, number };
});

for (const type of MOMENT_TYPES) {
  READERS.set(XSD + type, (lexical, term) => {
    const temporal = parseMoment(lexical, type);
    return temporal && { kind: Kind.Temporal, term, temporal };
  });
}

READERS.set(`${XSD}dateTimeStamp`, (lexical, term) => {
  const temporal = parseMoment(lexical, 'dateTime');
  return temporal?.offset === undefined ? undefined : { kind: Kind.Temporal, term, temporal };
});

for (const type of DURATION_TYPES) {
  READERS.set(XSD + type, (lexical, term) => {
    const temporal = parseDuration(lexical, type);
    return temporal && { kind: Kind.Temporal, term, temporal };
  });
}

/** Undefined for an unknown datatype or an ill-typed form. Without `term`, the value is computed. */
export function readValue(lexical: string, datatype: string, term?: Term): Value | undefined {
  return READERS.get(datatype)?.(lexical, term);
}
