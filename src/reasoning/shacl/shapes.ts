/** A shapes graph, as terms: https://www.w3.org/TR/shacl/#shapes-graph */
import { iri, isBlankNode, isIri, mapAtoms, type Term } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';

export const SH = 'http://www.w3.org/ns/shacl#';
export const sh = (name: string): Term => iri(SH + name);

export type Triple = [subject: Term, predicate: Term, object: Term];

const [FIRST, REST, NIL] = [iri(rdf.first), iri(rdf.rest), iri(rdf.nil)];
const MODIFIERS = { zeroOrMorePath: '*', oneOrMorePath: '+', zeroOrOnePath: '?' };

export class Shapes {
  readonly triples: Triple[] = [];
  private readonly bySubject = new Map<Term, Triple[]>();

  /** `labelPrefix` keeps the blank nodes apart from those of the data. */
  constructor(triples: Iterable<Triple>, labelPrefix = 'shape-') {
    const renamed = (term: Term) => (isBlankNode(term) ? `_:${labelPrefix}${term.slice(2)}` : term);
    for (const [subject, predicate, object] of triples) {
      const triple: Triple = [renamed(subject), predicate, mapAtoms(object, renamed)];
      this.triples.push(triple);
      if (!this.bySubject.get(triple[0])?.push(triple)) this.bySubject.set(triple[0], [triple]);
    }
  }

  about(subject: Term): Triple[] {
    return this.bySubject.get(subject) ?? [];
  }

  values(subject: Term, predicate: Term): Term[] {
    return [...new Set(this.about(subject).flatMap(([, p, o]) => (p === predicate ? [o] : [])))];
  }

  /** The members of a list. Undefined if it is none, or forks or never ends. */
  list(head: Term): Term[] | undefined {
    const members: Term[] = [];
    for (let node = head; node !== NIL;) {
      const [firsts, rests] = [this.values(node, FIRST), this.values(node, REST)];
      if (firsts.length !== 1 || rests.length !== 1 || members.length > this.bySubject.size)
        return undefined;
      members.push(firsts[0]);
      node = rests[0];
    }
    return members;
  }

  /** A path in SPARQL's syntax. Undefined if it is ill-formed. */
  pathText(path: Term, outer: Term[] = []): string | undefined {
    if (!isBlankNode(path)) return isIri(path) ? path : undefined;
    if (outer.includes(path)) return undefined;
    const inner = (term: Term) => this.pathText(term, [...outer, path]);
    const joined = (members: Term[] | undefined, separator: string) => {
      const texts = members?.map(inner) ?? [];
      return texts.length > 1 && texts.every(Boolean) ? `(${texts.join(separator)})` : undefined;
    };
    if (this.values(path, FIRST).length > 0) return joined(this.list(path), '/');
    for (const [, predicate, object] of this.about(path)) {
      if (predicate === sh('alternativePath')) return joined(this.list(object), '|');
      if (predicate === sh('inversePath')) return inner(object)?.replace(/^/, '^');
      for (const [name, sign] of Object.entries(MODIFIERS))
        if (predicate === sh(name)) return inner(object)?.concat(sign);
    }
    return undefined;
  }
}
