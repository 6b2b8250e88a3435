/** The XML side of RDF/XML: text, entities, XML literals, limits and the places of errors. */
import { isAbsoluteIri } from '../../../rdf/term.js';
import { thresholds } from '../../../runtime/thresholds.js';
import type { DocumentTerms, TextParser } from '../document-terms.js';
import { ElementScanner } from './element-scanner.js';
import { RdfXmlGrammar } from './rdf-xml-grammar.js';
import { XmlEntities } from './xml-entities.js';
import { XmlLiteral, type XmlTag } from './xml-literal.js';
import { keepFast, passOver, placeErrors, skipBlankLines } from './xml-places.js';

export const parser = (terms: DocumentTerms): TextParser => new RdfXmlReader(terms);

const hasLoneReturn = (text: string): boolean => text.includes('\r') && /\r[^\n]/.test(text);

class RdfXmlReader implements TextParser {
  private readonly grammar: RdfXmlGrammar;
  private readonly entities: XmlEntities;
  /** Since the last tag. Comments and CDATA sections cut it into several events. */
  private text = '';
  /** How much of the document has passed since the last tag. */
  private untagged = 0;
  private literal: XmlLiteral | undefined;
  private depth = 0;
  private hasStarted = false;
  private readonly scanner: ElementScanner;
  /** How much the XML parser has been given, and how much it had read at the end of the last tag. */
  private given = 0;
  private tagEnd = -1;

  constructor(private readonly terms: DocumentTerms) {
    this.grammar = new RdfXmlGrammar(terms);
    this.entities = new XmlEntities(terms.limits);
    this.scanner = new ElementScanner(terms, this.grammar);
    const { sax } = this.grammar;
    sax.on('doctype', (doctype: string) => {
      for (const name of this.entities.declare(doctype)) {
        Object.defineProperty(sax.ENTITIES, name, { get: () => this.entities.use(name) });
      }
    });
    sax.on('opentag', (tag: XmlTag) => this.openTag(tag));
    sax.on('closetag', () => this.closeTag());
    sax.on('text', (text: string) => this.addText(text));
    sax.on('cdata', (text: string) => this.addText(text));
    sax.on('comment', (text: string) => this.literal?.markup(`<!--${text}-->`));
    sax.on('processinginstruction', ({ target, body }: { target: string; body: string }) =>
      this.literal?.markup(`<?${target}${body && ' '}${body}?>`),
    );
    keepFast(sax);
  }

  write(text: string): void {
    const { sax } = this.grammar;
    const rest = this.hasStarted ? text : skipBlankLines(text, sax);
    this.hasStarted ||= rest !== '';
    placeErrors(sax, this.terms, () => this.read(rest));
    this.terms.limits.check('maxTermLength', this.untagged / 2);
    this.untagged += rest.length;
  }

  end(): void {
    placeErrors(this.grammar.sax, this.terms, () => this.grammar.sax.close());
  }

  /** The XML parser gets a tag at a time, and after each the scanner takes what it can. */
  private read(text: string): void {
    if (text.length < thresholds.scannedXmlLength || hasLoneReturn(text)) return this.parse(text);
    for (let at = 0; at < text.length;) {
      if (this.tagEnd === this.given) at = this.scan(text, at);
      const tag = text.indexOf('<', at);
      const end = (tag >= 0 && text.indexOf('>', tag) + 1) || text.length;
      this.parse(text.slice(at, end));
      at = end;
    }
  }

  private parse(text: string): void {
    this.given += text.length;
    this.grammar.sax.write(text);
  }

  private scan(text: string, from: number): number {
    if (this.depth === 0) return from;
    const to = this.scanner.scan(text, from, this.terms.limits.of('maxNesting') - this.depth);
    if (to === from) return from;
    passOver(text.slice(from, to), this.grammar.sax);
    this.untagged = 0;
    return to;
  }

  private openTag(tag: XmlTag): void {
    this.tagEnd = this.grammar.sax.position;
    this.terms.limits.check('maxNesting', ++this.depth);
    if (this.literal) return this.literal.openTag(tag);
    if (this.depth === 1) this.reportPrefixes(tag);
    this.grammar.refuseText(this.takeText());
    this.grammar.openTag(tag);
    this.scanner.opened(tag);
    if (this.grammar.wantsMarkup) this.literal = new XmlLiteral();
  }

  private closeTag(): void {
    this.tagEnd = this.grammar.sax.position;
    this.depth--;
    if (this.literal?.depth) return this.literal.closeTag();
    this.grammar.addText(this.takeText() + (this.literal?.value ?? ''));
    this.literal = undefined;
    this.grammar.closeTag();
    this.scanner.closed();
  }

  private addText(text: string): void {
    if (this.literal) this.literal.text(text);
    else this.text += text;
  }

  private takeText(): string {
    const { text } = this;
    this.text = '';
    this.untagged = 0;
    return text;
  }

  private reportPrefixes({ attributes }: XmlTag): void {
    for (const { prefix, local, value } of Object.values(attributes)) {
      if (prefix === 'xmlns' && isAbsoluteIri(value)) this.terms.sink.prefix(local, value);
    }
  }
}
