/** What the readers of XML share, so that their errors name the right place. */
import { messageOf, QuadcubeError, syntaxError } from '../../../runtime/errors.js';
import { isAboutTerm, type DocumentTerms } from '../document-terms.js';

interface SaxPlace {
  line: number;
  column: number;
}

/** Blank lines before the XML declaration are a common slip, and a harmless one. */
export function skipBlankLines(text: string, sax: SaxPlace): string {
  const rest = text.trimStart();
  sax.line += text.slice(0, text.length - rest.length).split('\n').length - 1;
  return rest;
}

/** Moves the place over text that the parser is not given. Its lines end in LF or CRLF. */
export function passOver(text: string, sax: SaxPlace): void {
  let lineStart = 0;
  for (let at; (at = text.indexOf('\n', lineStart)) >= 0; lineStart = at + 1) sax.line++;
  sax.column = (lineStart > 0 ? 0 : sax.column) + text.length - lineStart;
}

/** The libraries' errors are plain ones, with no mark of their own. */
export function placeErrors(sax: SaxPlace, terms: DocumentTerms, parse: () => void): void {
  try {
    parse();
  } catch (error) {
    if (messageOf(error) === 'Invalid string length') throw terms.limits.refusal('maxTermLength');
    if (error instanceof QuadcubeError && !isAboutTerm(error)) throw error;
    const place = { line: sax.line, column: Math.max(sax.column, 1) };
    throw syntaxError(messageOf(error).replace(/^\d+:\d+: /, ''), terms.options.name, place);
  }
}

/**
 * Restores the parser's fast properties. Each handler adds a property to it, and after a few V8 keeps
 * them all in a hash table, which makes every character several times slower. V8 lays out an object
 * anew once it is used as a prototype.
 */
export function keepFast(sax: SaxPlace): void {
  const heir = Object.create(sax) as SaxPlace;
  for (let i = 0; i < 100; i++) heir.line += heir.column;
}
