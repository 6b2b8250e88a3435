/** https://www.w3.org/TR/rdf12-xml/ */
import { QuadcubeError } from '../../runtime/errors.js';
import { iriValue } from '../../rdf/term.js';
import { RDF } from '../../rdf/vocabulary.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermText } from '../../store/dictionary/term-text.js';
import { Byte, byteClass } from '../byte-classes.js';
import { checkedXmlText, escapeAttribute, isXmlName, XML_DECLARATION } from '../xml-text.js';
import { Piece, type ByteWriter } from './byte-writer.js';
import type { NestedSyntax, Page } from './descriptions.js';
import { XmlTerms } from './xml-terms.js';
import { perPrefixes } from './per-prefixes.js';

const INSTEAD = 'Turtle or N-Triples';
/** It stands on each element that needs it, since the root is written before any is known. */
const VERSION = ' rdf:version="1.2"';
const TERMS = new XmlTerms('rdf:datatype', INSTEAD, VERSION);

const DESCRIPTION = new Piece('  <rdf:Description');
const DESCRIPTION_END = new Piece('  </rdf:Description>\n');
const ABOUT = new Piece(' rdf:about="');
const RESOURCE = new Piece(' rdf:resource="');
const NODE_ID = new Piece(' rdf:nodeID="');
const TAG_END = new Piece('">\n');
const TRIPLE = new Piece(`${VERSION} rdf:parseType="Triple">\n`);
const EMPTY_TAG_END = new Piece('"/>\n');

/** A label may start with a digit and an XML name may not. Treating `_` alike keeps labels distinct. */
const NEEDS_UNDERSCORE = byteClass(/[\d_]/);

/** As an element, each of these is syntax and not a property. */
const SYNTAX_TERMS = new Set(
  'RDF Description ID about parseType resource nodeID datatype li bagID aboutEach aboutEachPrefix'
    .split(' ')
    .map((name) => RDF + name),
);
const RESERVED_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

interface PropertyElement {
  /** The start tag, open for attributes. */
  start: Piece;
  end: Piece;
}

const byNamespace = perPrefixes((prefixes) => {
  const names = new Map<string, string>();
  for (const [name, namespace] of Object.entries(prefixes)) {
    if (/^(?!xml|rdf$|its$|ns\d+$)[a-z][\w-]*$/i.test(name)) names.set(namespace, name);
  }
  return names;
});

export class RdfXmlSyntax implements NestedSyntax {
  private readonly text: TermText;
  /** The user's prefixes, by namespace. */
  private readonly names: ReadonlyMap<string, string>;
  /** The root's prefixes, by namespace: those of the first page. */
  private readonly declared = new Map<string, string>();
  /** For the predicates of this page. */
  private readonly elements = new Map<number, PropertyElement>();

  constructor(
    private readonly dictionary: Dictionary,
    private readonly out: ByteWriter,
    prefixes: Record<string, string>,
  ) {
    this.text = new TermText(dictionary);
    this.names = byNamespace(prefixes);
  }

  openPage({ predicates }: Page): void {
    const ids = [...new Set(predicates)];
    const names = ids.map((id) => split(iriValue(this.dictionary.term(id))));
    if (this.declared.size === 0) this.writeRoot(names.map(([namespace]) => namespace));
    this.elements.clear();
    for (const [i, name] of names.entries()) this.elements.set(ids[i], this.elementOf(name));
  }

  openSubject(subject: number): void {
    this.openDescription(this.text.seek(subject));
  }

  property({ predicates, objects }: Page, start: number, end: number): void {
    const element = this.elements.get(predicates[start])!;
    for (let row = start; row < end; row++) this.value(element, this.text.seek(objects[row]));
  }

  closeSubject(): void {
    this.out.piece(DESCRIPTION_END);
  }

  end(): void {
    this.out.text('</rdf:RDF>\n');
  }

  private elementOf([namespace, local]: [string, string]): PropertyElement {
    const prefix = this.declared.get(namespace);
    const name = `${prefix ?? 'ns0'}:${local}`;
    const start = `    <${name}${prefix ? '' : attribute('xmlns:ns0', namespace)}`;
    return { start: new Piece(start), end: new Piece(`</${name}>\n`) };
  }

  private openDescription(subject: TermText): void {
    this.out.piece(DESCRIPTION);
    this.reference(ABOUT, subject);
    this.out.piece(TAG_END);
  }

  private value(element: PropertyElement, object: TermText): void {
    const { out } = this;
    out.piece(element.start);
    if (object.bytes[object.start] === Byte.Quote) TERMS.literal(object, out);
    else if (object.isTripleTerm()) this.triple(object);
    else {
      this.reference(RESOURCE, object);
      return out.piece(EMPTY_TAG_END);
    }
    out.piece(element.end);
  }

  private triple(term: TermText): void {
    const [subject, { bytes, start, end }, object] = term.tripleParts();
    this.out.piece(TRIPLE);
    this.openDescription(subject);
    this.value(this.elementOf(split(bytes.toString('utf8', start + 1, end - 1))), object);
    this.closeSubject();
    this.out.text('    ');
  }

  private writeRoot(namespaces: string[]): void {
    const { declared } = this;
    declared.set(RDF, 'rdf');
    for (const iri of namespaces) {
      if (!declared.has(iri)) declared.set(iri, this.names.get(iri) ?? `ns${declared.size}`);
    }
    const attributes = [...declared].map(([iri, name]) => attribute(`xmlns:${name}`, iri));
    this.out.text(`${XML_DECLARATION}<rdf:RDF${attributes.join('\n        ')}>\n`);
  }

  /** An attribute, but for its closing quote. */
  private reference(iriAttribute: Piece, term: TermText): void {
    const { out } = this;
    const { bytes, view, start, end } = term;
    out.piece(bytes[start] === Byte.Less ? iriAttribute : NODE_ID);
    if (bytes[start] === Byte.Less) return TERMS.iri(term, out);
    if (NEEDS_UNDERSCORE[bytes[start + 2]] === 1) out.byte(Byte.Underscore);
    out.copy(view, start + 2, end);
  }
}

/** Into a namespace and the longest XML name that the IRI ends in. */
function split(iri: string): [string, string] {
  const characters = [...iri];
  let start = characters.length;
  for (let i = start - 1; i > 0; i--) {
    if (isXmlName(characters[i])) start = i;
    else if (!isXmlName(`_${characters[i]}`)) break;
  }
  const local = characters.slice(start).join('');
  const namespace = iri.slice(0, iri.length - local.length);
  if (local && !SYNTAX_TERMS.has(iri) && namespace !== RESERVED_NAMESPACE) {
    return [namespace, local];
  }
  const reason = local ? 'that name is reserved' : 'it does not end in an XML name';
  throw new QuadcubeError(
    'invalid',
    `RDF/XML cannot carry the predicate <${iri}>, as ${reason}. Ask for ${INSTEAD}.`,
  );
}

function attribute(name: string, value: string): string {
  return ` ${name}="${escapeAttribute(checkedXmlText(value, INSTEAD))}"`;
}
