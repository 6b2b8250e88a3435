/** REGEX and REPLACE: https://www.w3.org/TR/xpath-functions-31/#string.match */
import { Kind } from '../../../rdf/kind.js';
import { booleanValue, isString, type Value } from '../../../rdf/value.js';
import { requestHeap } from '../../../runtime/memory/meter.js';
import type { FunctionContext, FunctionTable } from '../sparql-function.js';
import { withText } from '../strings.js';
import { readRegex, type XPathRegex } from './compile.js';

function regexOf(
  pattern: Value,
  flags: Value | undefined,
  context: FunctionContext,
): XPathRegex | undefined {
  if (pattern.kind !== Kind.String || (flags && flags.kind !== Kind.String)) return undefined;
  return context.regexes.get(pattern.text, flags?.text ?? '');
}

function matches(operands: Value[], context: FunctionContext): Value | undefined {
  const [input, pattern] = operands;
  const regex = regexOf(pattern, operands.at(2), context);
  if (!regex || !isString(input)) return undefined;
  return booleanValue(regex.backtracking.test(regex.first, input.text));
}

/** `$123` names the longest group that its digits start with; a lone digit past the last is empty. */
function groupReference(digits: string, groups: number): string {
  let length = digits.length;
  while (length > 1 && Number(digits.slice(0, length)) > Math.max(groups, 9)) length--;
  const group = Number(digits.slice(0, length));
  const reference = group === 0 ? '$&' : group <= groups ? `$<g${group}>` : '';
  return reference + digits.slice(length);
}

/** Turns an XPath replacement string into JavaScript's. */
export function translateReplacement(replacement: string, regex: XPathRegex): string | undefined {
  if (regex.isLiteral) return replacement.replaceAll('$', '$$$$');
  let translated = '';
  for (const [token] of replacement.matchAll(/[^\\$]+|\\[\\$]?|\$\d*/g)) {
    if (token === '\\' || token === '$') return undefined;
    if (token[0] === '$') translated += groupReference(token.slice(1), regex.groups);
    else if (token[0] === '\\') translated += token[1] === '$' ? '$$' : '\\';
    else translated += token;
  }
  return translated;
}

function replace(operands: Value[], context: FunctionContext): Value | undefined {
  const [input, pattern, replacement] = operands;
  if (!isString(input) || replacement.kind !== Kind.String) return undefined;
  const regex = regexOf(pattern, operands.at(3), context);
  if (!regex || regex.matchesEmpty) return undefined;
  const translated = translateReplacement(replacement.text, regex);
  if (translated === undefined) return undefined;
  requestHeap(replacedBytes(regex, input.text, translated));
  return withText(input, regex.backtracking.replace(regex.all, input.text, translated));
}

/** A result of fewer bytes is made without counting the matches first. */
const SMALL_RESULT_BYTES = 1 << 22;

/** At most. The matches do not overlap, so each reference to a group adds no more than the text. */
function replacedBytes(
  { all, backtracking }: XPathRegex,
  text: string,
  replacement: string,
): number {
  const bytes = (matches: number, references: number) =>
    2 * (text.length * (1 + references) + matches * replacement.length);
  if (bytes(text.length, replacement.length) < SMALL_RESULT_BYTES) return 0;
  const references = replacement.length - replacement.replace(/\$/g, '').length;
  return bytes(backtracking.count(all, text), references);
}

/** Why every call with these operands fails, if it does. Only REPLACE has a `replacement`. */
export function regexProblem(
  pattern: string,
  flags: string,
  replacement?: string,
): string | undefined {
  const regex = readRegex(pattern, flags);
  if (typeof regex === 'string') return regex;
  if (replacement === undefined) return undefined;
  if (regex.matchesEmpty) return 'its pattern matches the empty string';
  if (translateReplacement(replacement, regex) !== undefined) return undefined;
  return 'in a replacement, "$" needs a digit after it, and a backslash "$" or another backslash';
}

export const regexFunctions: FunctionTable = {
  regex: { arity: [2, 3], apply: matches },
  replace: { arity: [3, 4], apply: replace },
};
