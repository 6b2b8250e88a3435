/** Comparing a key, as JSON or YAML gives it, with the terms that are members' keys. */
import { isNumericKind, Kind } from '../../../rdf/kind.js';
import { iriValue, isIri, isLiteral, literal, literalParts, type Term } from '../../../rdf/term.js';
import { equalBytes, viewOf } from '../../../runtime/arrays/bytes.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { TermText } from '../../../store/dictionary/term-text.js';

export type Key = string | number | boolean;

export interface KeyTest {
  /** Whether the term is a literal of any type with the key's very text, or that IRI. */
  isSpelled: (id: number) => boolean;
  /** Whether the term is a number of the same value. */
  isEqual: (id: number) => boolean;
}

/** A literal's lexical form, an IRI in full, or any other term as it is. */
export function textOf(term: Term): string {
  return isIri(term) ? iriValue(term) : isLiteral(term) ? literalParts(term).lexical : term;
}

export function localName(term: Term): string {
  const text = textOf(term);
  return (isIri(term) && /[^/#:]+(?=[/#]?$)/.exec(text)?.[0]) || text;
}

const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function keyTest(dictionary: Dictionary, key: Key): KeyTest {
  const text = String(key);
  const own = new TermText(dictionary);
  // A literal's text ends with its closing quote, so only its type or language can follow.
  const [quoted, bracketed] = [literal(text), `<${text}>`].map((term) => viewOf(Buffer.from(term)));
  const value = NUMERAL.test(text) ? Number(text) : NaN;
  return {
    isSpelled(id) {
      const { view, start, end } = own.seekContent(id);
      const wanted = dictionary.kind(id) === Kind.Iri ? bracketed : quoted;
      return (
        end - start >= wanted.byteLength && equalBytes(view, start, wanted, 0, wanted.byteLength)
      );
    },
    isEqual(id) {
      const kind = dictionary.kind(id);
      // Many large integers share their nearest double.
      const isExact = kind >= Kind.Float || Math.abs(value) <= Number.MAX_SAFE_INTEGER;
      return isNumericKind(kind) && isExact && dictionary.number(id) === value;
    },
  };
}
