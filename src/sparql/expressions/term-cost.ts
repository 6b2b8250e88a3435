/**
 * Checks the budget around long terms. Loops check it only once in many rows, which supposes that
 * terms are short.
 */
import { isTripleTerm, tripleTermParts, type Term } from '../../rdf/term.js';
import { valueOf, type Value } from '../../rdf/value.js';
import { XSD } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { chargeInline } from '../../runtime/inline.js';

/** From this length on, each use of a term is preceded by a check. */
export const LONG_TERM = 256;
/**
 * The longest text and the longest number that inline work reads. Arithmetic on numbers and times is
 * worse than linear.
 */
const [MOST_CHARACTERS, MOST_DIGITS] = [8192, 64];

function isCostly(term: Term): boolean {
  if (term.length > MOST_CHARACTERS) return true;
  if (isTripleTerm(term)) return isCostly(tripleTermParts(term)[2]);
  if (term.length <= MOST_DIGITS + XSD.length || term[0] !== '"') return false;
  const close = term.lastIndexOf('"');
  return close > MOST_DIGITS && term.startsWith(XSD, close + '"^^<'.length);
}

/** Inline work gives up at a costly term, before reading its value. */
export function checkedValueOf(term: Term): Value {
  if (isCostly(term)) {
    chargeInline(Infinity);
    checkBudget();
  }
  return valueOf(term);
}
