/** A measure's values, as numbers and as text. */
import { XSD } from '../terms/names.js';
import { iriOf, isIri, isLiteral, literalOf, type Term } from '../terms/term.js';

const NUMBERS = new Set(['integer', 'decimal', 'double', 'float'].map((name) => XSD + name));
const WHOLE = new Intl.NumberFormat('en');
const LARGE = new Intl.NumberFormat('en', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const SMALL = new Intl.NumberFormat('en', {
  minimumSignificantDigits: 3,
  maximumSignificantDigits: 3,
});

/** With all its digits. */
export function textOf(term: Term): string {
  return isLiteral(term) ? literalOf(term).text : isIri(term) ? iriOf(term) : term;
}

/** NaN for what is no number, such as the latest date. */
export function numberOf(term: Term): number {
  if (!isLiteral(term)) return NaN;
  const { text, datatype = '' } = literalOf(term);
  return NUMBERS.has(datatype) ? Number(text.replace('INF', 'Infinity')) : NaN;
}

/** Formatted from its text, so an integer keeps the digits that a double would lose. */
export function rounded(term: Term): string {
  const [text, number] = [textOf(term), numberOf(term)];
  if (!Number.isFinite(number)) return text;
  const isSmall = number !== 0 && Math.abs(number) < 1;
  const format = term.endsWith('#integer>') ? WHOLE : isSmall ? SMALL : LARGE;
  if (isSmall && Math.abs(number) < 1e-6) return number.toExponential(2);
  return format.format(text as `${number}`);
}

/** The length of the longest of a measure's values once rounded. Formatting is slow, so only the extremes are tried. */
export function longestOf(terms: Term[]): number {
  const extremes = [
    (number: number) => number,
    (number: number) => -number,
    (number: number) => (number === 0 ? -Infinity : -Math.abs(number)),
  ].map((score) => ({ score, best: -Infinity, term: '' }));
  let longestText = 0;
  for (const term of terms) {
    const number = numberOf(term);
    if (isNaN(number)) longestText = Math.max(longestText, textOf(term).length);
    for (const extreme of extremes) {
      const own = extreme.score(number);
      if (own > extreme.best) Object.assign(extreme, { best: own, term });
    }
  }
  return Math.max(Math.min(longestText, 30), ...extremes.map(({ term }) => rounded(term).length));
}
