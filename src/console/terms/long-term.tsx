import { useState } from 'preact/hooks';
import { amount } from '../widgets/amounts.js';
import { TermText } from './term-text.js';
import { isLiteral, literalOf, type Term } from './term.js';

const PREVIEW = 400;

/** A term where lines may wrap. Of a long literal it shows the start, and all on demand. */
export function LongTerm({ term }: { term: Term }) {
  const [isWhole, setWhole] = useState(false);
  const characters = isLiteral(term) ? [...literalOf(term).text] : [];
  if (characters.length <= 2 * PREVIEW) return <TermText term={term} whole />;
  return (
    <>
      {isWhole ? (
        <TermText term={term} whole />
      ) : (
        <span class="literal">{characters.slice(0, PREVIEW).join('')}…</span>
      )}{' '}
      <button class="link" aria-expanded={isWhole} onClick={() => setWhole(!isWhole)}>
        {isWhole ? 'Show less' : `Show all ${amount(characters.length)} characters`}
      </button>
    </>
  );
}
