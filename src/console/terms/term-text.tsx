import { useSession } from '../session.js';
import { labelOf, useName, useResourceLink } from './name.js';
import { XSD } from './names.js';
import { iriOf, isIri, isLiteral, isTripleTerm, literalOf, partsOf, type Term } from './term.js';

const NUMBERS = new Set(['integer', 'decimal', 'double'].map((name) => XSD + name));
/** No column is wide enough for more, and a browser is slow to lay out a megabyte. */
const MOST_CHARACTERS = 2000;

interface TermProps {
  term: Term;
  /** Shows IRIs in the place of their labels. */
  unlabelled?: boolean;
  /** Shows all of a literal, however long. */
  whole?: boolean;
}

export function TermText({ term, ...style }: TermProps) {
  const { names } = useSession();
  if (isIri(term)) return <IriLink iri={iriOf(term)} unlabelled={style.unlabelled} />;
  if (isTripleTerm(term)) {
    const [subject, predicate, object] = partsOf(term).map((part) => (
      <TermText term={part} {...style} />
    ));
    return (
      <span class="triple-term">
        <span class="muted">{'<<('}</span> {subject} {predicate} {object}{' '}
        <span class="muted">{')>>'}</span>
      </span>
    );
  }
  if (!isLiteral(term)) return <span class="muted">{term}</span>;
  const { text, language, direction, datatype } = literalOf(term);
  const isCut = !style.whole && text.length > MOST_CHARACTERS;
  const shown = isCut ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
  const isNumber = datatype !== undefined && NUMBERS.has(datatype);
  return (
    <span
      class={isNumber ? 'number' : 'literal'}
      title={isNumber ? names.inQuery(datatype) : undefined}
    >
      <bdi dir={direction}>{shown}</bdi>
      {language && <small> @{direction ? `${language}--${direction}` : language}</small>}
      {datatype && !isNumber && <small title={datatype}> {names.brief(datatype)}</small>}
    </span>
  );
}

function IriLink({ iri, unlabelled }: { iri: string; unlabelled?: boolean }) {
  const session = useSession();
  const href = useResourceLink(iri);
  const name = useName(iri);
  const isLabelled = !unlabelled && labelOf(session, iri) !== undefined;
  const text = isLabelled ? name : session.names.prefixed(iri);
  // Where room is short the namespace gives way, since the end tells IRIs apart.
  const [, namespace, local] = /^(.*[/#:](?=.))?(.*)$/s.exec(iri)!;
  return (
    <a class="iri" href={href} title={iri} aria-label={text === undefined ? iri : undefined}>
      {text ?? (
        <>
          <span class="namespace">{namespace}</span>
          <span class="local">{local}</span>
        </>
      )}
    </a>
  );
}
