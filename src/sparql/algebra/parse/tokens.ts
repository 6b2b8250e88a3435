/** Traqula's SPARQL 1.2 tokens, with those replaced that it gets wrong, and our own keywords. */
import type { ParserBuildArgs } from '@traqula/core';
import { lex } from '@traqula/rules-sparql-1-1';
import { lex as lex12 } from '@traqula/rules-sparql-1-2';
import { checkBudget } from '../../../runtime/budget.js';
import { KEYWORDS } from './extensions.js';

type TokenType = ParserBuildArgs['tokenVocabulary'][number];

const { terminals } = lex;
const GAP = String.raw`(?:[ \t\r\n]|#[^\r\n]*[\r\n])`;
const ECHAR = String.raw`\\[tbnrf"'\\]`;

/** In `?a<<urn:x>`, the first `<` is an operator. */
const NO_IRI = String.raw`(?![^<>"{}|^\x60\\\x00-\x20]*>(?!>))`;

/** Whole runs of plain characters at a time, or a long literal exhausts the regex engine's stack. */
const shortString = (quote: string, plain = String.raw`[^${quote}\\\r\n]*`) =>
  new RegExp(`${quote}${plain}(?:${ECHAR}${plain})*${quote}`);
const longString = (quote: string, plain = String.raw`[^${quote}\\]*`) =>
  new RegExp(
    `${quote.repeat(3)}${plain}(?:(?:${ECHAR}|${quote}(?!${quote}${quote}))${plain})*${quote.repeat(3)}`,
  );

/**
 * The originals miss `.5`, comments inside a token, and comments ended by a carriage return. The
 * last three take time exponential in the white space after INSERT or DELETE.
 */
const PATTERNS = new Map<TokenType, RegExp>([
  [terminals.decimal, /\d*\.\d+/],
  [terminals.decimalPositive, /\+\d*\.\d+/],
  [terminals.decimalNegative, /-\d*\.\d+/],
  [lex12.stringLiteral1, shortString("'")],
  [lex12.stringLiteral2, shortString('"')],
  [lex12.stringLiteralLong1, longString("'")],
  [lex12.stringLiteralLong2, longString('"')],
  [lex12.iriRef, terminals.iriRef.PATTERN as RegExp],
  [lex12.reificationOpen, new RegExp(`<<${NO_IRI}`)],
  [lex12.tripleTermOpen, new RegExp(`<<${NO_IRI}\\(`)],
  [terminals.ws, /[ \t\r\n]+/],
  [terminals.comment, /#[^\r\n]*/],
  [terminals.nil, new RegExp(`\\(${GAP}*\\)`)],
  [terminals.anon, new RegExp(`\\[${GAP}*\\]`)],
  [lex.notIn, new RegExp(`not${GAP}+in`, 'i')],
  [lex.builtIn.notexists, new RegExp(`not${GAP}+exists`, 'i')],
  [lex.insertDataClause, new RegExp(`insert${GAP}+data`, 'i')],
  [lex.deleteDataClause, new RegExp(`delete${GAP}+data`, 'i')],
  [lex.deleteWhereClause, new RegExp(`delete${GAP}+where`, 'i')],
]);

/** The characters of a prefix, as UTF-16 code units. */
const NAME_RUN =
  // eslint-disable-next-line no-misleading-character-class
  /[\w.\u00B7\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u037D\u037F-\u1FFF\u200C\u200D\u203F\u2040\u2070-\u218F\u2C00-\u2FEF\u3001-\uDB7F\uDC00-\uDFFF\uF900-\uFDCF\uFDF0-\uFFFD-]*/y;

/**
 * A prefixed name is tried wherever a keyword may start, and looks for its colon to the end of the
 * word. So that `aaa…` does not take quadratic time, the end of a word without one is remembered.
 */
function prefixedNameToken(token: TokenType): TokenType {
  const pattern = new RegExp(token.PATTERN as RegExp, 'y');
  const hopelessUntil = new WeakMap<object, number>();
  const PATTERN = (text: string, offset: number, tokensSoFar: object) => {
    if (offset < (hopelessUntil.get(tokensSoFar) ?? 0)) return null;
    pattern.lastIndex = NAME_RUN.lastIndex = offset;
    const match = pattern.exec(text);
    if (!match && NAME_RUN.test(text)) hopelessUntil.set(tokensSoFar, NAME_RUN.lastIndex);
    return match;
  };
  // The lexer files tokens by first character, and those past Latin-1 in blocks of 255.
  const letters = [...':ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz'];
  const others = Array.from({ length: 320 }, (_, i) => (i < 64 ? 0xc0 + i : (i - 62) * 255));
  return { ...token, PATTERN, START_CHARS_HINT: [...letters, ...others, 256], LINE_BREAKS: false };
}

/** The lexer has no hook between tokens, so this is tried first at each one, and never matches. */
function budgetToken(): TokenType {
  const PATTERN = () => {
    checkBudget();
    return null;
  };
  // A token that starts beyond ASCII is a name, and one within ASCII follows it.
  const START_CHARS_HINT = Array.from({ length: 128 }, (_, code) => code);
  return { name: 'Budget', PATTERN, START_CHARS_HINT, LINE_BREAKS: false };
}

/** A copy passes for the same token, and spares the original, which others in the process may use. */
export function mendedTokens(): TokenType[] {
  const withLocal = prefixedNameToken(terminals.pNameLn);
  const bare = { ...prefixedNameToken(terminals.pNameNs), LONGER_ALT: [withLocal] };
  const tokens = lex12.sparql12LexerBuilder.tokenVocabulary.flatMap((token) => {
    if (token === terminals.pNameLn) return withLocal;
    if (token === terminals.pNameNs) return bare;
    // Keywords come after prefixed names, so that `median:x` is one, and before the keyword `a`.
    if (token === lex.baseDecl) return [...KEYWORDS, token];
    return PATTERNS.has(token) ? { ...token, PATTERN: PATTERNS.get(token) } : token;
  });
  return [budgetToken(), ...tokens];
}
