/** Between the names of a property graph (ids, labels, types and keys) and RDF terms. */
import { QuadcubeError } from '../../runtime/errors.js';
import { encodeLabel } from '../../rdf/rdfjs.js';
import { blankNode, iri, iriValue, isAbsoluteIri, isBlankNode, type Term } from '../../rdf/term.js';
import { excerpt } from '../read/document-terms.js';

const encode = (name: string) => name.replace(/[^\w.~\xa0-\uffff-]+/g, encodeURIComponent);

/** Whether the name stands for the same term under any base. */
const isGlobal = (name: string) => name.startsWith('_:') || isAbsoluteIri(name);

export class Names {
  private readonly namespace: string | undefined;

  /** `labelPrefix` keeps blank nodes apart from those of other documents. */
  constructor(
    base: string | undefined,
    private readonly labelPrefix = '',
  ) {
    this.namespace = base === undefined || /[/:]$|#/.test(base) ? base : `${base}#`;
  }

  /** An id is unique only within its `space`, if it has one. */
  resource(name: string, space?: string): Term {
    if (!name.startsWith('_:')) return this.iri(name, space);
    return blankNode(this.labelPrefix + encodeLabel(name.slice(2)));
  }

  iri(name: string, space?: string): Term {
    if (isAbsoluteIri(name)) return iri(name);
    if (this.namespace !== undefined)
      return iri(this.namespace + (space ? `${encode(space)}/` : '') + encode(name));
    const problem = `${JSON.stringify(excerpt(name))} is no full IRI, and there is no base`;
    throw new QuadcubeError('syntax', `${problem}. Set one with the base option`);
  }

  /** The edges that state no type have this one. */
  get plainEdge(): Term {
    return this.iri('edge');
  }

  /** The short name, if the term is under the base, that reads back as it and is not `unfit`. */
  nameOf(term: Term, unfit?: RegExp): string {
    if (isBlankNode(term)) return blankNode(term.slice(2 + this.labelPrefix.length));
    const value = iriValue(term);
    if (this.namespace === undefined || !value.startsWith(this.namespace)) return value;
    const local = value.slice(this.namespace.length);
    const name = decoded(local);
    const readsBack = name && name === name.trim() && encode(name) === local && !isGlobal(name);
    return readsBack && !unfit?.test(name) ? name : value;
  }
}

function decoded(local: string): string | undefined {
  try {
    return decodeURIComponent(local);
  } catch {
    return undefined;
  }
}
