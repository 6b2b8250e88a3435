/** An active context: https://www.w3.org/TR/json-ld11-api/#dfn-active-context */
import { hasScheme, resolveIri } from '../../../rdf/iri.js';
import { isKeyword, isReserved, type Json } from './syntax.js';

/** Null says "none, whatever the default". Undefined leaves it to the context. */
export interface Definition {
  term: string;
  /** An IRI, a blank node's label or a keyword. */
  iri: string | null;
  isPrefix: boolean;
  isProtected: boolean;
  isReverse: boolean;
  /** In alphabetical order. */
  container: string[];
  type?: string;
  language?: string | null;
  direction?: string | null;
  /** The property whose values are the keys of an index map. */
  index?: string;
  nest?: string;
  scoped?: ScopedContext;
}

export interface ScopedContext {
  local: Json;
  /** Of the document that holds it. */
  url: string | undefined;
}

/** Defines a term of the context that is being read, if it is one and has had no turn yet. */
type Define = (term: string) => void;

/** It does not change once its terms are defined. */
export class Context {
  terms = new Map<string, Definition>();
  /** Whether any term has, or had, a context of its own. */
  hasScopedTerms = false;
  vocabulary: string | undefined;
  language: string | undefined;
  direction: string | undefined;
  /** What nested nodes go back to, if this context does not propagate. */
  previous: Context | undefined;

  constructor(public base: string | undefined) {}

  copy(): Context {
    return Object.assign(new Context(this.base), this, { terms: new Map(this.terms) });
  }

  /** For a key: https://www.w3.org/TR/json-ld11-api/#iri-expansion */
  expandKey(word: string, define?: Define): string | null {
    if (word[0] === '@' && isKeyword(word)) return word;
    if (word[0] === '@' && isReserved(word)) return null;
    define?.(word);
    const definition = this.terms.get(word);
    if (definition) return definition.iri;
    return this.expandPrefix(word, define) ?? (this.vocabulary ?? '') + word;
  }

  /** For a type, which the base completes where the vocabulary does not. */
  expandType(word: string): string | null {
    const iri = this.expandKey(word);
    return iri === word && !this.terms.has(word) ? this.expandId(word) : iri;
  }

  /** For the name of a node, which no term and no vocabulary bears on. */
  expandId(word: string): string | null {
    if (word[0] === '@' && isKeyword(word)) return word;
    if (word[0] === '@' && isReserved(word)) return null;
    return this.expandPrefix(word) ?? (this.base ? resolveIri(word, this.base) : word);
  }

  /** Nothing for a word that is neither compact nor absolute. */
  private expandPrefix(word: string, define?: Define): string | undefined {
    const colon = word.indexOf(':', 1);
    if (colon < 0) return undefined;
    if (word.startsWith('//', colon + 1) && hasScheme(word)) return word;
    const prefix = word.slice(0, colon);
    if (prefix === '_') return word;
    define?.(prefix);
    const definition = this.terms.get(prefix);
    if (definition?.isPrefix && definition.iri) return definition.iri + word.slice(colon + 1);
    return hasScheme(word) ? word : undefined;
  }
}
