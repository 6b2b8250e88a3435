/**
 * Translates the regular expressions of https://www.w3.org/TR/xpath-functions-31/#regex-syntax into
 * JavaScript's. They look alike, but each has syntax the other lacks, and `.`, `^`, `$`, `\d`, `\s`
 * and `\w` all mean something else. So every token is read and written anew. Beyond XPath, there are
 * word boundaries and inline flags.
 */
import { checkBudget } from '../../../runtime/budget.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { Backtracking } from './backtracking.js';
import { ESCAPED_SETS, propertySet, quote, withCaseVariants } from './character-sets.js';

export interface XPathRegex {
  first: RegExp;
  /** With the `g` flag. */
  all: RegExp;
  /** Runs either of them. */
  backtracking: Backtracking;
  /** The number of capturing groups. They are named `g1`, `g2` and so on. */
  groups: number;
  matchesEmpty: boolean;
  /** The `q` flag, which also applies to a replacement. */
  isLiteral: boolean;
}

/** One character, or a set as in `character-sets.ts`. */
type Member = { character: string } | { set: string };

const CONTROLS = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
]);
const WHITE_SPACE = new Set(' \t\r\n');
const QUANTIFIER_STARTS = new Set('?*+{');

/** Flags for the whole pattern, at its start. */
const LEADING_FLAGS = /^(?:\(\?[smix]+\))+/;
/** What follows the `(?` of `(?i)`, `(?-i)`, `(?i:…)` and `(?:…)`. */
const INLINE_FLAGS = /^([smix]*)(?:-([smix]+))?([:)])/;

/** A word is letters, marks, digits and `_`, of any script. */
const WORD = String.raw`[\p{L}\p{M}\p{Nd}\p{Pc}]`;
const BOUNDARIES = new Map([
  ['b', `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`],
  // V8 also tries the place between the halves of a surrogate pair, where no set matches on either side.
  ['B', `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD})(?:^|(?<=[^])))`],
]);

/** V8 cannot be stopped while it compiles a pattern, and needs far longer for a Unicode category than for a character. */
const [MOST_CHARACTERS, MOST_CATEGORIES] = [1 << 20, 1 << 14];

function tooLarge(): never {
  const most = `${MOST_CHARACTERS} characters or ${MOST_CATEGORIES} Unicode categories`;
  throw new QuadcubeError('too-large', `A regular expression has more than ${most}.`);
}

class InvalidRegex extends Error {}

function invalid(reason: string): never {
  throw new InvalidRegex(reason);
}

/** A recursive-descent parser whose methods return JavaScript source. */
class Translator {
  groups = 0;
  private readonly closedGroups = new Set<number>();
  private position = 0;
  private classDepth = 0;

  constructor(
    private readonly characters: string[],
    /** Those in force at `position`. */
    private flags: string,
    /** Whether to write out each character's other cases, for use without JavaScript's `i`. */
    private readonly spellsCases: boolean,
  ) {}

  translate(): string {
    const source = this.branches();
    return this.peek() === '' ? source : invalid('a ")" closes no group');
  }

  private peek(ahead = 0): string {
    if (this.classDepth === 0 && this.flags.includes('x'))
      while (WHITE_SPACE.has(this.characters[this.position])) this.position++;
    return this.characters.at(this.position + ahead) ?? '';
  }

  private next(): string {
    checkBudget();
    if (this.peek() !== '') return this.characters[this.position++];
    return invalid(this.classDepth > 0 ? 'a "[" is not closed' : 'the pattern ends too soon');
  }

  private accept(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.position++;
    return found;
  }

  private untilBrace(): string {
    let text = '';
    while (!this.accept('}')) text += this.next();
    return text;
  }

  private branches(): string {
    let source = '';
    while (this.peek() !== '' && this.peek() !== ')') {
      const atom = this.accept('|') ? '|' : this.atom();
      source += atom === '|' || atom === '' ? atom : atom + this.quantifier();
    }
    return source;
  }

  private quantifier(): string {
    if (!QUANTIFIER_STARTS.has(this.peek())) return '';
    const source = this.accept('{') ? `{${this.untilBrace()}}` : this.next();
    if (!/^(?:[?*+]|\{\d+(?:,\d*)?\})$/.test(source)) invalid(`${source} is not a count`);
    return this.accept('?') ? `${source}?` : source;
  }

  private atom(): string {
    const character = this.next();
    const isMultiline = this.flags.includes('m');
    switch (character) {
      case '(':
        return this.group();
      case '[':
        return this.characterClass();
      case '.':
        return this.flags.includes('s') ? '[^]' : '[^\\n\\r]';
      // Only a line feed ends a line, and a final one does not start another.
      case '^':
        return isMultiline ? '(?:^|(?<=\\n)(?!$))' : '(?:^)';
      case '$':
        return isMultiline ? '(?:(?=\\n)|(?<!\\n)$)' : '(?:$)';
      case '\\':
        if (BOUNDARIES.has(this.peek())) return BOUNDARIES.get(this.next())!;
        return /[1-9]/.test(this.peek()) ? this.backReference() : `[${this.setOf(this.escape())}]`;
      default:
        if (QUANTIFIER_STARTS.has(character)) invalid(`a "${character}" has nothing to repeat`);
        if ('}]'.includes(character)) invalid(`a "${character}" needs a backslash before it`);
        return `[${this.setOf({ character })}]`;
    }
  }

  /** Empty for `(?i)`, whose flags hold to the end of the group around it. */
  private group(): string {
    const outerFlags = this.flags;
    const captures = !this.accept('?');
    if (!captures && this.inlineFlags() === ')') return '';
    const group = captures ? ++this.groups : 0;
    const source = this.branches();
    if (!this.accept(')')) invalid('a "(" is not closed');
    this.flags = outerFlags;
    this.closedGroups.add(group);
    return captures ? `(?<g${group}>${source})` : `(?:${source})`;
  }

  /** Reads and applies them, and gives the character that ends them. */
  private inlineFlags(): string {
    let text = '';
    do text += this.next();
    while (/[smix-]$/.test(text));
    const [, on, off = '', end] =
      (text !== ')' && INLINE_FLAGS.exec(text)) ||
      invalid(
        /[=!<]$/.test(text)
          ? 'look-ahead, look-behind and named groups are not supported'
          : `"(?${text}" is not known, and the inline flags are s, m, i and x`,
      );
    this.flags = [...new Set(this.flags + on)].filter((flag) => !off.includes(flag)).join('');
    return end;
  }

  private backReference(): string {
    if (this.spellsCases && this.flags.includes('i'))
      invalid('a back-reference can ignore case only if the whole pattern does');
    let digits = this.next();
    while (/\d/.test(this.peek()) && Number(digits + this.peek()) <= this.groups) {
      digits += this.next();
    }
    return this.closedGroups.has(Number(digits))
      ? `\\k<g${digits}>`
      : invalid(`\\${digits} refers to no group that ends before it`);
  }

  private escape(): Member {
    const letter = this.next();
    if (letter === 'p' || letter === 'P') {
      const set = this.accept('{') ? propertySet(this.untilBrace(), letter === 'P') : undefined;
      return { set: set ?? invalid(`\\${letter} needs a known category or block in braces`) };
    }
    const set = ESCAPED_SETS.get(letter);
    if (set) return { set };
    // XPath lets only its own metacharacters be escaped, but `\/` or `\"` can mean just one thing.
    return {
      character:
        CONTROLS.get(letter) ??
        (/[ -/:-@[-`{-~]/.test(letter) ? letter : invalid(`\\${letter} is not known here`)),
    };
  }

  private characterClass(): string {
    this.classDepth++;
    let source = this.accept('^') ? '[^' : '[';
    do source += this.range();
    while (this.peek() !== ']' && this.peek() + this.peek(1) !== '-[');
    source += ']';
    if (this.accept('-') && this.accept('[')) source = `(?:(?!${this.characterClass()})${source})`;
    if (!this.accept(']')) invalid('a subtraction must end its class');
    this.classDepth--;
    return source;
  }

  private range(): string {
    const first = this.member();
    const isRange = this.peek() === '-' && !'[]'.includes(this.peek(1));
    if ('set' in first || !isRange) return this.setOf(first);
    this.position++;
    const last = this.member();
    if ('set' in last) invalid('a range must end in one character');
    return this.inAnyCase(`${quote(first.character)}-${quote(last.character)}`);
  }

  private member(): Member {
    const character = this.next();
    if (character === '[' || character === ']')
      invalid(`in a class, a "${character}" needs a backslash before it`);
    return character === '\\' ? this.escape() : { character };
  }

  private setOf(member: Member): string {
    return 'set' in member ? member.set : this.inAnyCase(quote(member.character));
  }

  private inAnyCase(set: string): string {
    return this.spellsCases && this.flags.includes('i') ? withCaseVariants(set) : set;
  }
}

function compile(pattern: string, flags: string): XPathRegex {
  if (pattern.length > MOST_CHARACTERS) tooLarge();
  const isLiteral = flags.includes('q');
  const leading = (!isLiteral && LEADING_FLAGS.exec(pattern)?.[0]) || '';
  const ignoresCase = (flags + leading).includes('i');
  const switchesCase = /\(\s*\?[smx\s-]*i/.test(
    pattern.slice(leading.length).replace(/\\./gs, '.'),
  );
  // JavaScript's `i` would make `\p{Lu}` match lower case too, but a back-reference needs it.
  const keepsCategories = ignoresCase && /\\p/i.test(pattern) && !/\\\d/.test(pattern);
  const spellsCases = !isLiteral && (switchesCase || keepsCategories);
  const characters = Array.from(pattern);
  const translator = new Translator(characters, flags, spellsCases);
  const source = isLiteral ? characters.map(quote).join('') : translator.translate();
  if (source.split(/\\p/i, MOST_CATEGORIES + 2).length > MOST_CATEGORIES + 1) tooLarge();
  const first = new RegExp(source, ignoresCase && !spellsCases ? 'iu' : 'u');
  const all = new RegExp(source, `g${first.flags}`);
  const backtracking = new Backtracking(source);
  const matchesEmpty = backtracking.test(first, '');
  return { first, all, backtracking, groups: translator.groups, matchesEmpty, isLiteral };
}

/** The regular expression, or why the pattern or a flag is invalid. */
export function readRegex(pattern: string, flags: string): XPathRegex | string {
  if (!/^[smixq]*$/.test(flags)) return 'the flags are s, m, i, x and q';
  try {
    return compile(pattern, flags);
  } catch (error) {
    if (error instanceof InvalidRegex) return error.message;
    if (error instanceof RangeError) return 'its groups are nested too deeply';
    // JavaScript's message ends with the reason, such as a range that is out of order.
    if (error instanceof SyntaxError) return error.message.split(': ').at(-1)!.toLowerCase();
    throw error;
  }
}

/** Undefined if the pattern or a flag is invalid. */
export function compileRegex(pattern: string, flags: string): XPathRegex | undefined {
  const regex = readRegex(pattern, flags);
  return typeof regex === 'string' ? undefined : regex;
}
