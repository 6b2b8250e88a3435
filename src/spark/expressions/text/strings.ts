/**
 * Functions on strings: https://www.w3.org/TR/sparql11-query/#func-strings. Spark counts and orders
 * code points, as SPARQL does.
 */
import type { Sql } from '../../sql/text.js';
import { roundDouble } from '../numbers/arithmetic.js';
import { asDouble, asPlainText, asText, NO_TAG, tagged, tagOf } from '../conversions.js';
import {
  booleanOperand,
  integerOperand,
  type Operand,
  stringOperand,
  type Translation,
  type Translations,
  withValues,
} from '../operand.js';
import { bind, bindAll, choose, when } from '../syntax.js';

/** The second operand's text, if it has the first one's language or none. */
function compatiblePart(whole: Operand, part: Operand): Sql {
  if (tagOf(part) === NO_TAG) return asText(part);
  return when(`${tagOf(part)} IN ('', ${tagOf(whole)})`, asText(part));
}

const search =
  (name: string): Translation =>
  ([whole, part]) =>
    booleanOperand(`${name}(${asText(whole)}, ${compatiblePart(whole, part)})`);

/** Where the part is not found, the result is empty and has no language. */
function cut(piece: (content: Sql, part: Sql, position: Sql) => Sql): Translation {
  return ([whole, sought]) =>
    withValues([asText(whole), compatiblePart(whole, sought)], ([content, part]) => {
      const isFound = `contains(${content}, ${part})`;
      const found = piece(content, part, `instr(${content}, ${part})`);
      const tag = tagOf(whole) === NO_TAG ? NO_TAG : `IF(${isFound}, ${tagOf(whole)}, '')`;
      return tagged(`IF(NOT ${isFound}, '', ${found})`, tag);
    });
}

/** No string is this long, and twice as much is still an INT. */
const FAR = 2 ** 30 - 1;

/** https://www.w3.org/TR/xpath-functions/#func-substring: positions count from 1, and may lie outside. */
function substring([source, ...bounds]: Operand[]): Operand {
  const rounded = bounds.map((bound) => bind(asDouble(bound), roundDouble));
  const piece = bindAll(rounded, ([start, ...length]) => {
    const from = `greatest(${start}, 1D)`;
    const to = `(${length.length > 0 ? `${start} + ${length[0]}` : `abs(${start}) + ${FAR}`})`;
    const clamp = (position: Sql) => `try_cast(least(${position}, ${FAR}) AS INT)`;
    const count = choose([
      [`NOT isnan(${to}) AND ${from} < ${to}`, clamp(`${to} - ${from}`)],
      [`${to} IS NOT NULL`, '0'],
    ]);
    return `substr(${asText(source)}, ${clamp(from)}, ${count})`;
  });
  return tagged(piece, tagOf(source));
}

/** The result has a language only if all operands have that one. */
function concatenate(operands: Operand[]): Operand {
  const content = `concat(${operands.map(asText).join(', ')})`;
  const tags = operands.map(tagOf);
  if (tags.includes(NO_TAG)) return stringOperand(content);
  const agree = `size(array_distinct(array(${tags.join(', ')}))) = 1`;
  return tagged(content, `IF(${agree}, ${tags[0]}, '')`);
}

/** Spark encodes for HTML forms, which differ in three characters. */
export const encodeForUri = (content: Sql): Sql =>
  `replace(replace(replace(url_encode(${content}), '+', '%20'), '*', '%2A'), '%7E', '~')`;

/** Basic filtering: https://www.rfc-editor.org/rfc/rfc4647#section-3.3.1 */
const languageMatches = ([tag, range]: Sql[]): Sql =>
  `IF(${range} = '*', ${tag} <> '', startswith(concat(lower(${tag}), '-'), concat(lower(${range}), '-')))`;

const hash =
  (digest: (content: Sql) => Sql): Translation =>
  ([operand]) =>
    stringOperand(digest(asPlainText(operand)));

export const stringTranslations: Translations = {
  strlen: ([operand]) => integerOperand(`length(${asText(operand)})`),
  substr: substring,
  ucase: ([operand]) => tagged(`upper(${asText(operand)})`, tagOf(operand)),
  lcase: ([operand]) => tagged(`lower(${asText(operand)})`, tagOf(operand)),
  strstarts: search('startswith'),
  strends: search('endswith'),
  contains: search('contains'),
  strbefore: cut((content, _, position) => `substr(${content}, 1, ${position} - 1)`),
  strafter: cut((content, part, position) => `substr(${content}, ${position} + length(${part}))`),
  encode_for_uri: ([operand]) => stringOperand(encodeForUri(asText(operand))),
  concat: concatenate,
  langmatches: (operands) => booleanOperand(bindAll(operands.map(asPlainText), languageMatches)),
  md5: hash((content) => `md5(${content})`),
  sha1: hash((content) => `sha1(${content})`),
  sha256: hash((content) => `sha2(${content}, 256)`),
  sha384: hash((content) => `sha2(${content}, 384)`),
  sha512: hash((content) => `sha2(${content}, 512)`),
};
