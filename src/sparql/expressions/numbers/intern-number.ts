import { Kind } from '../../../rdf/kind.js';
import { canonicalForm, doubleOf, termOf, type NumericValue } from '../../../rdf/value.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { copyBytes, viewOf } from '../../../runtime/arrays/bytes.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';

const LONGEST_FORM = 64;
const TEXT = viewOf(Buffer.alloc(2 * LONGEST_FORM, '"'));
const endingOf = (datatype: string) => viewOf(Buffer.from(`"^^<${datatype}>`));
const ENDINGS = {
  [Kind.Integer]: endingOf(xsd.integer),
  [Kind.Decimal]: endingOf(xsd.decimal),
  [Kind.Float]: endingOf(xsd.float),
  [Kind.Double]: endingOf(xsd.double),
};

/** A computed number's term is put together as bytes, which takes a fraction of joining and encoding strings. */
export function internNumber(value: NumericValue, dictionary: Dictionary): number {
  const { kind } = value;
  const number = doubleOf(value);
  const form = value.term === undefined ? canonicalForm(value) : undefined;
  if (form === undefined || form.length > LONGEST_FORM)
    return dictionary.intern(termOf(value), { kind, number });
  for (let i = 0; i < form.length; i++) TEXT.setUint8(1 + i, form.charCodeAt(i));
  const ending = ENDINGS[kind];
  copyBytes(ending, 0, TEXT, 1 + form.length, ending.byteLength);
  return dictionary.internText(TEXT, 1 + form.length + ending.byteLength, kind, number);
}
