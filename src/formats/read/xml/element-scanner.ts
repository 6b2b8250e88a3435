/**
 * The cheap path for properties without children, and for top-level nodes that have only those. It knows no
 * namespaces: the general path reads each start of a tag once, and the scanner repeats what that meant.
 */
import type * as RDF from '@rdfjs/types';
import type { IActiveTag } from 'rdfxml-streaming-parser';
import { resolveIri } from '../../../rdf/iri.js';
import { iri, type Term } from '../../../rdf/term.js';
import { RDF as RDF_NAMESPACE, rdf } from '../../../rdf/vocabulary.js';
import { isXmlName } from '../../xml-text.js';
import { isAboutTerm, type DocumentTerms } from '../document-terms.js';
import { KnownTags, type KnownTag } from './known-tags.js';
import type { RdfXmlGrammar } from './rdf-xml-grammar.js';
import type { XmlTag } from './xml-literal.js';

/** What XML 1.0 or 1.1 forbids, takes for a line's end or counts as half a column, and markup. */
const ODD = String.raw`\0-\x08\v\f\x0e-\x1f\x7f-\x9f\u2028\ud800-\udfff\ufffe\uffff<>`;
const SPACE = String.raw`[ \t\r\n]`;
const NAME = String.raw`[\w:.\xc0-\u1fff\u3001-\ud7ff-]+`;
const DECLARATION = `${SPACE}+xmlns(?::${NAME})?="[^${ODD}"&]*"`;
const VALUE = `"([^${ODD}"\\t\\r\\n]*)"`;
/** Its groups are the start of the tag, up to an attribute's value; the name; that value; the text. */
const PROPERTY = new RegExp(
  `${SPACE}*<((${NAME})(?:${DECLARATION})?(?:${SPACE}+${NAME}=)?)` +
    `(?:(?<==)${VALUE}|(?<!=))${SPACE}*(?:/>|>([^${ODD}]*)</\\2>)`,
  'y',
);
/** Its groups are the first three of those. */
const NODE = new RegExp(`${SPACE}*<((${NAME})${SPACE}+${NAME}:about=)${VALUE}${SPACE}*>`, 'y');
const END_TAG = new RegExp(`${SPACE}*</(${NAME})>`, 'y');
const REFERENCE = /&(?:([^&;]+);)?/g;
const PLAIN_LANGUAGE = /^[a-z]{1,8}(?:-[a-z\d]{1,8})*$/i;

const [DESCRIPTION, TYPE] = [iri(`${RDF_NAMESPACE}Description`), iri(rdf.type)];

interface Property {
  tag: KnownTag;
  /** Of its attribute or, without one, the language that it inherits. */
  value: string;
  text: string;
  end: number;
}

function isPlain({ attribute }: KnownTag, value: string, text: string): boolean {
  if (attribute === 'about') return false;
  if (attribute === 'resource') return !text;
  if (attribute === 'nodeID') return !text && isXmlName(value);
  return attribute === 'datatype' || !value || PLAIN_LANGUAGE.test(value);
}

export class ElementScanner {
  private readonly known = new KnownTags();
  /** The start of the tag at which the scanner stopped, if it has yet to learn what that means. */
  private unknown: string | undefined;

  constructor(
    private readonly terms: DocumentTerms,
    private readonly grammar: RdfXmlGrammar,
  ) {}

  /**
   * Reads elements from `at`, which is right after a tag, and returns where the general path goes on.
   * `levels` is how much deeper they may be nested.
   */
  scan(text: string, at: number, levels: number): number {
    const parent = this.grammar.plainParent;
    const { holdsProperties } = this.grammar;
    if (!parent || levels < (holdsProperties ? 1 : 2)) return at;
    try {
      for (;;) {
        const end = holdsProperties
          ? this.scanProperty(text, at, parent)
          : this.scanNode(text, at, parent);
        if (end === at) return at;
        at = end;
      }
    } catch (error) {
      // The general path reads the element again, refuses it too, and knows the place.
      if (isAboutTerm(error)) return at;
      throw error;
    }
  }

  /** For each tag that the general path has accepted. */
  opened(tag: XmlTag): void {
    if (this.unknown) this.known.learn(this.unknown, tag);
    this.unknown = undefined;
    this.known.enter(tag);
  }

  closed(): void {
    this.known.leave();
  }

  private scanProperty(text: string, at: number, node: IActiveTag): number {
    const property = this.propertyAt(text, at, node);
    if (property) this.emit(node.subject!, property, node);
    return property?.end ?? at;
  }

  /** A node with a name is taken whole or not at all, so its properties are matched before any is read. */
  private scanNode(text: string, at: number, root: IActiveTag): number {
    NODE.lastIndex = at;
    const match = NODE.exec(text);
    if (!match) return at;
    const tag = this.known.get(match[1]);
    if (!tag) this.unknown = match[1];
    if (tag?.attribute !== 'about') return at;
    const properties: Property[] = [];
    let end = NODE.lastIndex;
    for (let one; (one = this.propertyAt(text, end, root)); end = one.end) properties.push(one);
    // The general path's next tag is the node's, not that of a property within it.
    this.unknown = undefined;
    END_TAG.lastIndex = end;
    if (END_TAG.exec(text)?.[1] !== match[2]) return at;

    const subject = this.terms.factory.namedNode(this.resolved(match[3], root));
    if (tag.name !== DESCRIPTION) this.terms.emitAbout(subject, TYPE, this.nameOf(tag));
    for (const property of properties) this.emit(subject, property, root);
    return END_TAG.lastIndex;
  }

  /** Nothing is counted or warned of yet, since the general path may still get the element. */
  private propertyAt(source: string, at: number, node: IActiveTag): Property | undefined {
    PROPERTY.lastIndex = at;
    const match = PROPERTY.exec(source);
    if (!match) return undefined;
    const tag = this.known.get(match[1]);
    if (!tag) this.unknown = match[1];
    const text = match[4] ?? '';
    const value = (tag?.attribute ? match[3] : node.language) ?? '';
    return tag && isPlain(tag, value, text)
      ? { tag, value, text, end: PROPERTY.lastIndex }
      : undefined;
  }

  private emit(subject: RDF.Term, property: Property, node: IActiveTag): void {
    this.terms.emitAbout(subject, this.nameOf(property.tag), this.objectOf(property, node));
  }

  private nameOf({ name }: KnownTag): Term {
    this.terms.limits.expand(name.length - '<>'.length);
    return name;
  }

  private objectOf({ tag: { attribute }, value, text }: Property, node: IActiveTag): Term {
    const { terms } = this;
    if (attribute === 'resource') return terms.iri(this.resolved(value, node));
    if (attribute === 'nodeID') return terms.blankNode(value);
    if (attribute === 'datatype')
      return terms.literal(this.lexical(text), this.resolved(value, node));
    return terms.literal(this.lexical(text), undefined, value);
  }

  private resolved(value: string, { baseIRI }: IActiveTag): string {
    const reference = this.expanded(value);
    return baseIRI ? resolveIri(reference, baseIRI) : reference;
  }

  private lexical(text: string): string {
    return this.expanded(text.includes('\r') ? text.replaceAll('\r\n', '\n') : text);
  }

  private expanded(text: string): string {
    if (!text.includes('&')) return text;
    return text.replace(REFERENCE, (_, name?: string) => this.grammar.entity(name ?? ''));
  }
}
