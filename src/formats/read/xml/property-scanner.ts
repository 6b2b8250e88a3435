/**
 * The cheap path for property elements without children, which most triples are. It knows no
 * namespaces: the general path reads each start of a tag once, and the scanner repeats what that meant.
 */
import { resolveIri } from '../../../rdf/iri.js';
import type { Term } from '../../../rdf/term.js';
import { isXmlName } from '../../xml-text.js';
import { isAboutTerm, type DocumentTerms } from '../document-terms.js';
import { KnownTags, type KnownTag } from './known-tags.js';
import type { OpenNode, RdfXmlGrammar } from './rdf-xml-grammar.js';
import type { XmlTag } from './xml-literal.js';

/** What XML 1.0 or 1.1 forbids, takes for a line's end or counts as half a column, and markup. */
const ODD = String.raw`\0-\x08\v\f\x0e-\x1f\x7f-\x9f\u2028\ud800-\udfff\ufffe\uffff<>`;
const SPACE = String.raw`[ \t\r\n]`;
const NAME = String.raw`[\w:.\xc0-\u1fff\u3001-\ud7ff-]+`;
const DECLARATION = `${SPACE}+xmlns(?::${NAME})?="[^${ODD}"&]*"`;
/** Its groups are the start of the tag, up to an attribute's value; the name; that value; the text. */
const PROPERTY = new RegExp(
  `${SPACE}*<((${NAME})(?:${DECLARATION})?(?:${SPACE}+${NAME}=)?)` +
    `(?:(?<==)"([^${ODD}"\\t\\r\\n]*)"|(?<!=))${SPACE}*(?:/>|>([^${ODD}]*)</\\2>)`,
  'y',
);
const REFERENCE = /&(?:([^&;]+);)?/g;
const PLAIN_LANGUAGE = /^[a-z]{1,8}(?:-[a-z\d]{1,8})*$/i;

export class PropertyScanner {
  private readonly known = new KnownTags();
  /** The start of the tag at which the scanner stopped, if it has yet to learn what that means. */
  private unknown: string | undefined;

  constructor(
    private readonly terms: DocumentTerms,
    private readonly grammar: RdfXmlGrammar,
  ) {}

  /** Reads properties from `at`, which is right after a tag. Returns where the general path goes on. */
  scan(text: string, at: number): number {
    const node = this.grammar.plainNode;
    if (!node) return at;
    for (; ; at = PROPERTY.lastIndex) {
      PROPERTY.lastIndex = at;
      const match = PROPERTY.exec(text);
      if (!match) return at;
      const tag = this.known.get(match[1]);
      if (!tag) this.unknown = match[1];
      const object = tag && this.tryObject(tag, match[3], match[4] ?? '', node);
      if (!object) return at;
      this.terms.limits.expand(tag.predicate.length - '<>'.length);
      this.terms.emitAbout(node.subject, tag.predicate, object);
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

  /** What is wrong is left to the general path, which refuses it and knows the place. */
  private tryObject(tag: KnownTag, value: string, text: string, node: OpenNode): Term | undefined {
    try {
      return this.object(tag, value, text, node);
    } catch (error) {
      if (isAboutTerm(error)) return undefined;
      throw error;
    }
  }

  private object({ attribute }: KnownTag, value: string, text: string, node: OpenNode) {
    const { terms } = this;
    if (attribute === 'resource') return text ? undefined : terms.iri(this.resolved(value, node));
    if (attribute === 'nodeID')
      return text || !isXmlName(value) ? undefined : terms.blankNode(value);
    if (attribute === 'datatype')
      return terms.literal(this.lexical(text), this.resolved(value, node));
    const language = (attribute === 'lang' ? value : node.language) ?? '';
    if (language && !PLAIN_LANGUAGE.test(language)) return undefined;
    return terms.literal(this.lexical(text), undefined, language);
  }

  private resolved(value: string, { baseIRI }: OpenNode): string {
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
