/** What the starts of tags mean, such as `dc:date rdf:datatype=`, under each set of namespaces. */
import { hasInvalidPort } from '../../../rdf/iri.js';
import { iri, isAbsoluteIri, type Term } from '../../../rdf/term.js';
import { RDF } from '../../../rdf/vocabulary.js';
import type { XmlTag } from './xml-literal.js';

const ATTRIBUTES = ['about', 'resource', 'nodeID', 'datatype'] as const;

export interface KnownTag {
  /** The predicate, or a node's class. */
  name: Term;
  attribute?: (typeof ATTRIBUTES)[number] | 'lang';
}

interface Scope {
  tags: Map<string, KnownTag>;
  /** The scopes within it, by their declarations. */
  inner: Map<string, Scope>;
}

/** How many characters are remembered, so that a document of ever new names does not fill the memory. */
const CAPACITY = 1 << 21;

const newScope = (): Scope => ({ tags: new Map(), inner: new Map() });

/** A slice of a string would keep the whole chunk alive. */
const copyOf = (text: string): string => Buffer.from(text).toString();

export class KnownTags {
  private scope = newScope();
  private readonly outer: Scope[] = [];
  private room = CAPACITY;

  get(start: string): KnownTag | undefined {
    return this.scope.tags.get(start);
  }

  /** A name that is numbered, repaired or warned of is not learnt, since each use counts. */
  learn(start: string, { uri, local, attributes }: XmlTag): void {
    const name = uri + local;
    if (name === `${RDF}li` || !isAbsoluteIri(name) || hasInvalidPort(name)) return;
    let attribute: KnownTag['attribute'];
    for (const given of Object.values(attributes)) {
      if (given.name === 'xmlns' || given.prefix === 'xmlns') {
        // The value of the last attribute is no part of the start.
        if (start.endsWith(`${given.name}=`)) return;
        continue;
      }
      if (given.name === 'xml:lang') attribute = 'lang';
      else if (given.uri === RDF) attribute = ATTRIBUTES.find((known) => known === given.local);
      if (!attribute) return;
    }
    if (this.reserve(start.length + name.length))
      this.scope.tags.set(copyOf(start), { name: copyOf(iri(name)), attribute });
  }

  enter({ ns }: XmlTag): void {
    this.outer.push(this.scope);
    let declarations = '';
    for (const prefix in ns) declarations += `${prefix}\0${ns[prefix]}\0`;
    if (!declarations) return;
    const { inner } = this.scope;
    this.scope = inner.get(declarations) ?? newScope();
    if (!inner.has(declarations) && this.reserve(declarations.length))
      inner.set(copyOf(declarations), this.scope);
  }

  leave(): void {
    this.scope = this.outer.pop()!;
  }

  private reserve(characters: number): boolean {
    return (this.room -= characters) >= 0;
  }
}
