/** A term in N-Triples form, as the server sends it. The empty string is an unbound variable. */
export type Term = string;

export interface Literal {
  text: string;
  language?: string;
  direction?: 'ltr' | 'rtl';
  datatype?: string;
}

export const isTripleTerm = (term: Term) => term.startsWith('<<');
export const isIri = (term: Term) => term.startsWith('<') && !isTripleTerm(term);
export const isLiteral = (term: Term) => term.startsWith('"');
export const iriOf = (term: Term) => term.slice(1, -1);

/** From a name in the server's JSON, which is a bare IRI or a blank node. */
export const termOf = (name: string): Term => (name.startsWith('_:') ? name : `<${name}>`);

const ESCAPES: Partial<Record<string, string>> = { t: '\t', n: '\n', r: '\r', b: '\b', f: '\f' };

export function literalOf(term: Term): Literal {
  const end = term.lastIndexOf('"');
  const text = term
    .slice(1, end)
    .replace(/\\(u\w{4}|U\w{8}|.)/g, (_, escape: string) =>
      escape.length > 1
        ? String.fromCodePoint(parseInt(escape.slice(1), 16))
        : (ESCAPES[escape] ?? escape),
    );
  const suffix = term.slice(end + 1);
  if (suffix.startsWith('@')) {
    const [language, direction] = suffix.slice(1).split('--');
    return { text, language, direction: direction as Literal['direction'] };
  }
  return suffix ? { text, datatype: iriOf(suffix.slice(2)) } : { text };
}

/** Only the object can hold a space. */
export function partsOf(tripleTerm: Term): Term[] {
  return /^<<\( ([^ ]+) ([^ ]+) (.*) \)>>$/s.exec(tripleTerm)?.slice(1) ?? [];
}

/** Also those inside triple terms. */
export function irisIn(terms: Term[]): string[] {
  return terms.flatMap((term) =>
    isTripleTerm(term) ? irisIn(partsOf(term)) : isIri(term) ? [iriOf(term)] : [],
  );
}

/** The terms of a line of N-Triples or N-Quads. */
export function termsOf(line: string): Term[] {
  return line.match(/<<\( .* \)>>|"[^"\\]*(?:\\.[^"\\]*)*"[^ ]*|[^ ]+/gs)?.slice(0, -1) ?? [];
}
