/** rdfxml-streaming-parser as a grammar that is fed tags and text, with its faults mended. */
import type * as RDF from '@rdfjs/types';
import { ParseType, RdfXmlParser, type IActiveTag } from 'rdfxml-streaming-parser';
import { messageOf, QuadcubeError } from '../../../runtime/errors.js';
import { resolveIri } from '../../../rdf/iri.js';
import { RDF as RDF_NAMESPACE } from '../../../rdf/vocabulary.js';
import { isXmlName, ITS } from '../../xml-text.js';
import { excerpt, type DocumentTerms } from '../document-terms.js';
import type { XmlAttribute, XmlTag } from './xml-literal.js';

/** The library's own XML parser. */
export interface Sax {
  line: number;
  column: number;
  /** How many UTF-16 units it has read. It holds during an event. */
  position: number;
  ENTITIES: Record<string, string>;
  parseEntity(name: string): string;
  on<Event>(name: string, handler: (event: Event) => void): void;
  write(text: string): void;
  close(): void;
}

type Tag = Parameters<RdfXmlParser['onTag']>[0];

/** Old documents have these without a prefix: https://www.w3.org/TR/rdf-syntax-grammar/#eventterm-attribute-URI */
const UNPREFIXED = ['ID', 'about', 'resource', 'parseType', 'type'];

/** The library acts on each attribute as it comes, so those that bear on others must come first. */
const FIRST = ['rdf:version', 'xml:lang', 'its:dir', 'rdf:ID', 'rdf:nodeID', 'rdf:resource'];

/** Marks the value of an rdf:type attribute, which would become a literal. XML has no such character. */
const IRI_MARK = '\0';

const isRdf = ({ uri, local }: XmlTag | XmlAttribute, name: string): boolean =>
  local === name && uri === RDF_NAMESPACE;

const NEEDS_VERSION = 'as RDF/XML prescribes. Add rdf:version="1.2" to the root element.';
const NO_DIRECTION = `The direction of strings was left out, ${NEEDS_VERSION}`;
const NO_TRIPLE_TERMS = `Properties with rdf:parseType="Triple" were left out, ${NEEDS_VERSION}`;

const isAnnotation = (attribute: XmlAttribute): boolean =>
  isRdf(attribute, 'annotation') || isRdf(attribute, 'annotationNodeID');

const isBase = ({ name }: XmlAttribute): boolean => name === 'xml:base';

export class RdfXmlGrammar extends RdfXmlParser {
  readonly sax: Sax;
  private readonly elements: IActiveTag[];
  private readonly ids = new Set<string>();
  /** The element that was closed last. Its triple may be emitted after it has left the stack. */
  private lastClosed: IActiveTag | undefined;

  constructor(private readonly terms: DocumentTerms) {
    super({ dataFactory: terms.factory, baseIRI: terms.options.base, validateUri: false });
    const insides = this as unknown as { saxParser: Sax; activeTagStack: IActiveTag[] };
    this.sax = insides.saxParser;
    this.elements = insides.activeTagStack;
  }

  /** Whether the innermost element's content is an XML literal. */
  get wantsMarkup(): boolean {
    return this.elements.at(-1)?.childrenTagsToString === true;
  }

  get holdsProperties(): boolean {
    return this.elements.at(-1)?.childrenParseType === ParseType.PROPERTY;
  }

  /** The innermost element, if it is a node or the root, and its content makes ordinary triples and strings. */
  get plainParent(): IActiveTag | undefined {
    const element = this.elements.at(-1);
    return element?.predicate || element?.childrenTripleTerms || element?.direction
      ? undefined
      : element;
  }

  /** What `&name;` stands for. */
  entity(name: string): string {
    try {
      return this.sax.parseEntity(name);
    } catch (error) {
      throw error instanceof QuadcubeError ? error : new QuadcubeError('syntax', messageOf(error));
    }
  }

  openTag(tag: XmlTag): void {
    if (!tag.uri)
      throw new QuadcubeError('syntax', `<${tag.name}> has no namespace. Is this RDF/XML?`);
    // The attributes of a node would be lost if it were the root.
    if (this.elements.length === 0 && !isRdf(tag, 'RDF')) {
      this.openTag({ ...tag, uri: RDF_NAMESPACE, local: 'RDF', attributes: {} });
    }
    const attributes: XmlAttribute[] = [];
    for (const key in tag.attributes) {
      const attribute = tag.attributes[key];
      // The library would copy all declarations in scope for each element.
      if (key === 'xmlns' || attribute.prefix === 'xmlns') continue;
      if (!this.isItsVersion(attribute, tag)) attributes.push(normalised(attribute));
    }
    if (attributes.length > 1) attributes.sort((a, b) => rank(a) - rank(b));
    const { name, prefix, local, uri } = tag;
    this.onTag({ name, prefix, local, uri, attributes } as unknown as Tag);
  }

  /** All the text between two tags, at once. */
  addText(text: string): void {
    const element = this.elements.at(-1);
    if (element?.predicate && !element.hadChildren) this.onText(text);
    else this.refuseText(text);
  }

  refuseText(text: string): void {
    if (!/[^ \t\r\n]/.test(text)) return;
    throw new QuadcubeError('syntax', `unexpected text ${JSON.stringify(excerpt(text.trim()))}`);
  }

  closeTag(): void {
    const element = (this.lastClosed = this.elements.at(-1));
    if (element?.childrenTagsToTripleTerms && !element.rdfVersion)
      this.terms.warn('triple-terms-ignored', NO_TRIPLE_TERMS, `<${element.predicate?.value}>`);
    this.onCloseTag();
  }

  /** The library would give a property's rdf:ID or reifier to triples about its object too, and to no empty list. */
  override emitTriple(
    subject: RDF.Quad_Subject,
    predicate: RDF.Quad_Predicate,
    object: RDF.Quad_Object,
    _id?: RDF.NamedNode,
    tripleTerms?: RDF.Quad[],
  ): void {
    const property = this.elementOf(predicate);
    super.emitTriple(
      subject,
      predicate,
      object,
      property?.reifiedStatementId,
      tripleTerms,
      property?.reifier,
    );
  }

  /** Each property element has a predicate object of its own. */
  private elementOf(predicate: RDF.Term): IActiveTag | undefined {
    const { elements, lastClosed } = this;
    if (lastClosed?.predicate === predicate) return lastClosed;
    if (elements.at(-1)?.predicate === predicate) return elements.at(-1);
    return elements.at(-2)?.predicate === predicate ? elements.at(-2) : undefined;
  }

  /** In RDF 1.2 it is syntax, which the library would take for a property of a node. */
  private isItsVersion({ uri, local }: XmlAttribute, { attributes }: XmlTag): boolean {
    if (local !== 'version' || uri !== ITS) return false;
    const isOwn = Object.values(attributes).some((attribute) => isRdf(attribute, 'version'));
    return isOwn || this.elements.at(-1)?.rdfVersion !== undefined;
  }

  override push(quad: RDF.BaseQuad): boolean {
    this.terms.emit(quad);
    return true;
  }

  override valueToUri(value: string, { baseIRI }: IActiveTag): RDF.NamedNode {
    return this.uriToNamedNode(baseIRI ? resolveIri(value, baseIRI) : value);
  }

  override uriToNamedNode(value: string): RDF.NamedNode {
    if (value[0] !== IRI_MARK) return this.terms.factory.namedNode(value);
    return this.valueToUri(value.slice(1), this.elements.at(-1)!);
  }

  override createLiteral(value: string, element: IActiveTag): RDF.Literal {
    if (value[0] === IRI_MARK) return this.uriToNamedNode(value) as RDF.Term as RDF.Literal;
    if (element.direction && element.language && !element.datatype && !element.rdfVersion)
      this.terms.warn('direction-dropped', NO_DIRECTION, excerpt(value));
    return super.createLiteral(value, element);
  }

  override validateNcname(name: string): void {
    if (isXmlName(name)) return;
    const culprit = `"${excerpt(name)}"`;
    this.terms.repair('repaired-xml-name', culprit, `${culprit} is not an XML name`);
  }

  override claimNodeId({ value }: RDF.Term): void {
    if (this.ids.size < this.ids.add(value).size) return;
    const culprit = `<${excerpt(value)}>`;
    const problem = `Found multiple occurrences of rdf:ID for ${culprit}`;
    this.terms.repair('repaired-repeated-id', culprit, problem);
  }

  protected override onTagProperty(tag: Tag, element: IActiveTag, parent: IActiveTag): void {
    const attributes = tag.attributes as unknown as XmlAttribute[];
    const base = attributes.find(isBase);
    if (base) element.baseIRI = this.valueToUri(base.value, element).value;
    const annotation = attributes.findIndex(isAnnotation);
    if (annotation >= 0)
      element.reifier = this.reifierOf(attributes.splice(annotation, 1)[0], element);
    if (annotation >= 0 && attributes.some(isAnnotation))
      throw new QuadcubeError(
        'syntax',
        'an element has both rdf:annotation and rdf:annotationNodeID',
      );
    super.onTagProperty(tag, element, parent);
  }

  /** The library would neither resolve the IRI nor check the label. */
  private reifierOf({ local, value }: XmlAttribute, element: IActiveTag) {
    if (local === 'annotation') return this.valueToUri(value, element);
    this.validateNcname(value);
    return this.terms.factory.blankNode(value);
  }

  protected override attachSaxListeners(): void {}
}

function normalised(attribute: XmlAttribute): XmlAttribute {
  const { name, uri, value } = attribute;
  if (!uri && !/^xml/i.test(name)) {
    if (UNPREFIXED.includes(name)) return normalised({ ...attribute, uri: RDF_NAMESPACE });
    throw new QuadcubeError('syntax', `the attribute ${name} has no namespace`);
  }
  if (isRdf(attribute, 'type')) return { ...attribute, value: IRI_MARK + value };
  const isOther =
    isRdf(attribute, 'parseType') && !['Resource', 'Collection', 'Triple'].includes(value);
  return isOther ? { ...attribute, value: 'Literal' } : attribute;
}

function rank({ name, uri, local }: XmlAttribute): number {
  const index = FIRST.indexOf(
    uri === RDF_NAMESPACE ? `rdf:${local}` : uri === ITS ? `its:${local}` : name,
  );
  return index < 0 ? FIRST.length : index;
}
