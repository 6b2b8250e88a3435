/** Functions on strings: https://www.w3.org/TR/sparql11-query/#func-strings */
import { Kind } from '../../rdf/kind.js';
import {
  booleanValue,
  doubleOf,
  integerValue,
  isNumeric,
  isString,
  type StringValue,
  stringValue,
  type Value,
} from '../../rdf/value.js';
import { requestHeap } from '../../runtime/memory/meter.js';
import { countCodePoints, sliceCodePoints } from './code-points.js';
import { binary, type FunctionTable, type SparqlFunction, unary } from './sparql-function.js';

/** Another text in the same language and direction. */
export const withText = ({ language, direction }: StringValue, text: string): StringValue =>
  stringValue(text, language, direction);

const haveSameTag = (a: StringValue, b: StringValue): boolean =>
  a.language === b.language && a.direction === b.direction;

function onString(apply: (value: StringValue) => Value): SparqlFunction {
  return unary((value) => (isString(value) ? apply(value) : undefined));
}

/** The second operand must have the first one's language and direction, or no language. */
function onCompatible(apply: (value: StringValue, part: string) => Value): SparqlFunction {
  return binary((a, b) => {
    if (!isString(a) || !isString(b)) return undefined;
    return b.language === '' || haveSameTag(a, b) ? apply(a, b.text) : undefined;
  });
}

/** https://www.w3.org/TR/xpath-functions/#func-substring: positions count from 1, and may lie outside. */
function substring([source, ...bounds]: Value[]): Value | undefined {
  if (!isString(source) || !bounds.every(isNumeric)) return undefined;
  const [start, length] = bounds.map((bound) => Math.round(doubleOf(bound)));
  const from = Math.max(start, 1);
  const to = bounds.length > 1 ? start + length : Infinity;
  const text = from < to ? sliceCodePoints(source.text, from - 1, to - 1) : '';
  return withText(source, text);
}

function concatenate(operands: Value[]): Value | undefined {
  let text = '';
  let first: StringValue | undefined;
  let isMixed = false;
  for (const operand of operands) {
    if (!isString(operand)) return undefined;
    text += operand.text;
    isMixed ||= !haveSameTag((first ??= operand), operand);
  }
  // V8 has only noted the parts so far, and copies them at the text's first use.
  requestHeap(2 * text.length);
  return first && !isMixed ? withText(first, text) : stringValue(text);
}

function encodeForUri(text: string): string {
  requestHeap(3 * Buffer.byteLength(text));
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Basic filtering: https://www.rfc-editor.org/rfc/rfc4647#section-3.3.1 */
function languageMatches(tag: string, range: string): boolean {
  return range === '*' ? tag !== '' : tag === range || tag.startsWith(`${range}-`);
}

export const stringFunctions: FunctionTable = {
  strlen: onString(({ text }) => integerValue(countCodePoints(text))),
  substr: { arity: [2, 3], apply: substring },
  ucase: onString((value) => withText(value, value.text.toUpperCase())),
  lcase: onString((value) => withText(value, value.text.toLowerCase())),
  strstarts: onCompatible(({ text }, part) => booleanValue(text.startsWith(part))),
  strends: onCompatible(({ text }, part) => booleanValue(text.endsWith(part))),
  contains: onCompatible(({ text }, part) => booleanValue(text.includes(part))),
  strbefore: onCompatible((value, part) => {
    const index = value.text.indexOf(part);
    return index < 0 ? stringValue('') : withText(value, value.text.slice(0, index));
  }),
  strafter: onCompatible((value, part) => {
    const index = value.text.indexOf(part);
    return index < 0 ? stringValue('') : withText(value, value.text.slice(index + part.length));
  }),
  encode_for_uri: onString(({ text }) => stringValue(encodeForUri(text))),
  concat: { arity: [0, Infinity], apply: concatenate },
  langmatches: binary((tag, range) => {
    if (tag.kind !== Kind.String || range.kind !== Kind.String) return undefined;
    return booleanValue(languageMatches(tag.text.toLowerCase(), range.text.toLowerCase()));
  }),
};
