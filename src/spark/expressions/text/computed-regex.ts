/**
 * Patterns and flags that come from the data must be translated in SQL. That is done token by
 * token, for a part of XPath's syntax that one regular expression can tell to be valid.
 */
import { compileRegex } from '../../../sparql/functions/regex/compile.js';
import { type Sql, text } from '../../sql/text.js';
import { javaPattern } from './java-regex.js';
import { choose, lambda, matches, refuse, rewrite } from '../syntax.js';

const ESCAPE = String.raw`\\[nrt\p{Punct}]`;
const CLASS = String.raw`\[\^?+(?:a-z|A-Z|0-9|${ESCAPE}|[^\\\[\]&-])++-?\]`;
const ATOM = String.raw`[^\\\[\](){}?*+|^$]|${ESCAPE}|\\[dDsSwW]|${CLASS}`;
const QUANTIFIER = String.raw`(?:(?:[?*+]|\{\d{1,4},?\}|\{[01],[1-9]\d{0,3}\})\??)?`;
const PIECE = `(?:${ATOM})${QUANTIFIER}|[|^$]`;
/** Groups do not nest. */
const TRANSLATABLE = String.raw`^(?:${PIECE}|\((?:\?:)?(?:${PIECE})*+\)${QUANTIFIER})*+\z`;

const TOKEN = String.raw`(?s)${CLASS}|\\?.`;

/** The tokens that Java reads differently, each with its spelling under the flags. */
function spellings(tokens: string[], flags: string): Sql {
  const pairs = tokens.map((token) => [token, javaPattern(compileRegex(token, flags)!)]);
  return `map(${pairs.flat().map(text).join(', ')})`;
}

/** The pattern for Java. NULL if an operand is, or if a flag is invalid. */
export function computedPattern(pattern: Sql, flags: Sql, input: Sql): Sql {
  const has = (flag: string) => `contains(${flags}, '${flag}')`;
  const under = (flag: string, tokens: string[]) =>
    `IF(${has(flag)}, ${spellings(tokens, flag)}, ${spellings(tokens, '')})`;
  const sets = spellings(['\\d', '\\D', '\\s', '\\S', '\\w', '\\W'], '');
  const table = `map_concat(${under('s', ['.'])}, ${under('m', ['^', '$'])}, ${sets})`;
  const respell = lambda((token) => `coalesce(try_element_at(${table}, ${token}), ${token})`);
  const translated = `array_join(transform(regexp_extract_all(${pattern}, ${text(TOKEN)}, 0), ${respell}), '')`;
  const literal = rewrite(pattern, String.raw`\p{Punct}`, String.raw`\\$0`);
  const mode = `IF(${has('i')}, '(?iu)', '')`;
  return choose(
    [
      [`concat(${pattern}, ${flags}, ${input}) IS NULL OR ${matches(flags, '[^smixq]')}`, 'NULL'],
      [
        `${has('i')} AND ${matches(`concat(${pattern}, ${input})`, '[İı]')}`,
        refuse('a computed regular expression that ignores the case of İ or ı'),
      ],
      [has('q'), `concat(${mode}, ${literal})`],
      [`NOT ${has('x')} AND ${matches(pattern, TRANSLATABLE)}`, `concat(${mode}, ${translated})`],
    ],
    refuse('a computed regular expression that is invalid, or uses more than the basic syntax,'),
  );
}

/** The replacement for Java, if it is only text. */
export function computedReplacement(replacement: Sql, flags: Sql): Sql {
  const special = String.raw`[\\$]`;
  const refusal = refuse('$ or \\ in a replacement, unless it and its pattern are constants,');
  return choose(
    [[`${matches(replacement, special)} AND NOT contains(${flags}, 'q')`, refusal]],
    rewrite(replacement, special, String.raw`\\$0`),
  );
}
