import { useSession } from '../session.js';
import { XSD } from './names.js';
import { iriOf, isIri, isLiteral, isTripleTerm, literalOf, partsOf, type Term } from './term.js';

const NUMBERS = new Set(['integer', 'decimal', 'double'].map((name) => XSD + name));
/** No column is wide enough for more, and a browser is slow to lay out a megabyte. */
const MOST_CHARACTERS = 2000;

export function TermText({ term }: { term: Term }) {
  const { names } = useSession();
  if (isIri(term)) {
    const iri = iriOf(term);
    // Where room is short the namespace gives way, since the end tells IRIs apart.
    const [, namespace, local] = /^(.*[/#](?=.))?(.*)$/s.exec(iri)!;
    const text = names.prefixed(iri) ?? (
      <>
        <span class="namespace">{namespace}</span>
        {local}
      </>
    );
    // Any other scheme could run a script or open a program.
    return /^https?:\/\//i.test(iri) ? (
      <a class="iri" href={iri} title={iri} target="_blank" rel="noopener noreferrer">
        {text}
      </a>
    ) : (
      <span class="iri" title={iri}>
        {text}
      </span>
    );
  }
  if (isTripleTerm(term)) {
    const [subject, predicate, object] = partsOf(term);
    return (
      <span class="triple-term">
        <span class="muted">{'<<('}</span> <TermText term={subject} /> <TermText term={predicate} />{' '}
        <TermText term={object} /> <span class="muted">{')>>'}</span>
      </span>
    );
  }
  if (!isLiteral(term)) return <span class="muted">{term}</span>;
  const { text, language, direction, datatype } = literalOf(term);
  const shown = text.slice(0, MOST_CHARACTERS);
  const isNumber = datatype !== undefined && NUMBERS.has(datatype);
  return (
    <span class={isNumber ? 'number' : 'literal'} title={term.slice(0, MOST_CHARACTERS)}>
      {direction ? <bdi dir={direction}>{shown}</bdi> : shown}
      {language && <small> @{direction ? `${language}--${direction}` : language}</small>}
      {datatype && !isNumber && <small> {names.inQuery(datatype)}</small>}
    </span>
  );
}
