/**
 * Java's spelling of an XPath regular expression. It starts from the JavaScript that `compileRegex`
 * writes, in which every literal character but a letter is escaped, so that all else is syntax.
 */
import { QuadcubeError } from '../../../runtime/errors.js';
import { withCaseVariants } from '../../../sparql/functions/regex/character-sets.js';
import type { XPathRegex } from '../../../sparql/functions/regex/compile.js';

const TOKEN = /\[[^\]]*\]|\\k<g\d+>|\\u\{\w+\}|\\n|\(\?(?:<g\d+>|<?[:=!])|\{[\d,]+\}|[^]/gu;

function unsupported(what: string): never {
  throw new QuadcubeError(
    'unsupported',
    `On Spark, a regular expression ${what} is not supported.`,
  );
}

/** Java's own way to ignore case takes the Turkish ı and İ for i, so each case is written out. */
function inAnyCase(set: string): string {
  const covered = new RegExp(`[${set}]`, 'gu');
  return set + withCaseVariants(set).slice(set.length).replace(covered, '');
}

function characterClass(token: string, ignoresCase: boolean): string {
  if (token === '[^]') return '[\\s\\S]';
  const [, negation, set] = /^(?:\[(\^?))?(.*?)\]?$/su.exec(token)!;
  const members = ignoresCase ? inAnyCase(set) : set;
  return `[${negation ? '^' : ''}${members.replaceAll('\\u{', '\\x{')}]`;
}

interface Group {
  /** Where its first token is. */
  start: number;
  name: string | undefined;
}

/**
 * When a group repeats, Java keeps what earlier rounds captured and allows a last round that
 * matches nothing. JavaScript does neither, and XPath leaves both open.
 */
function checkRepetition(tokens: string[], used: Set<string>): void {
  const source = tokens.join('');
  const holdsUsed = (part: string) => [...used].some((name) => part.includes(`(?<${name}>`));
  const hasOptions = tokens.some((token) => /^(?:[|?*]|\{0)/.test(token));
  const mayBeEmpty = () => source.includes('\\k') || new RegExp(source, 'u').test('');
  if ((holdsUsed(source.slice(1)) && hasOptions) || (holdsUsed(source) && mayBeEmpty()))
    unsupported('that refers to an optional or empty group within a repetition');
}

/** `replacement` is as JavaScript writes it, and tells which groups' captures matter. */
export function javaPattern({ first }: XPathRegex, replacement = ''): string {
  const namesIn = (text: string, pattern: RegExp) =>
    Array.from(text.matchAll(pattern), (m) => m[1]);
  const referred = new Set(namesIn(first.source, /\\k<(g\d+)>/g));
  const used = new Set([...referred, ...namesIn(replacement, /\$<(g\d+)>/g)]);
  const tokens = first.source === '(?:)' ? [] : (first.source.match(TOKEN) ?? []);
  const open: Group[] = [];

  // In XPath a reference to a group that took no part matches the empty string, and in Java it
  // fails. An empty group just before tells the two cases apart.
  function translate(token: string, index: number): string {
    const name = /g\d+/.exec(token)?.[0];
    if (token[0] === '(') {
      open.push({ start: index, name });
      return name && referred.has(name) ? `(?:(?<${name}met>)${token}` : token;
    }
    if (token === ')') {
      const group = open.pop()!;
      if (/^[*+{]/.test(tokens.at(index + 1) ?? ''))
        checkRepetition(tokens.slice(group.start, index + 1), used);
      return group.name && referred.has(group.name) ? '))' : ')';
    }
    if (token.startsWith('\\k'))
      return `(?${first.ignoreCase ? 'iu' : ''}:${token}|(?!\\k<${name}met>))`;
    if (/^(?:\[|\\u|[a-z])/i.test(token)) return characterClass(token, first.ignoreCase);
    if (/\d{10}/.test(token)) unsupported('with a count of more than nine digits');
    return token === '$' ? '\\z' : token;
  }
  // Java looks behind by whole characters only in a pattern that holds one beyond the first plane.
  const widening = first.source.includes('(?<=[') ? '\u{10000}{0}' : '';
  return tokens.map(translate).join('') + widening;
}

/** From JavaScript's spelling. A digit is escaped, or Java might read it as part of `$0`. */
export function javaReplacement(replacement: string): string {
  return replacement.replace(/\$\$|\$&|\$<(g\d+)>|[\\\d]/g, (token, group?: string) => {
    if (group) return `\${${group}}`;
    return token === '$&' ? '$0' : `\\${token[0]}`;
  });
}
