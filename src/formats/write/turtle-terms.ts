import { isAbsoluteIri } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import { equalBytes } from '../../runtime/arrays/bytes.js';
import type { TermText } from '../../store/dictionary/term-text.js';
import { Byte, byteClass, skip } from '../byte-classes.js';
import { Piece, type ByteWriter } from './byte-writer.js';
import { writeCanonical } from './column-writer.js';
import { perPrefixes } from './per-prefixes.js';

const LETTERS = 'A-Za-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0388-\\u052F\\u3041-\\uD7FF';
const PREFIX_NAME = new RegExp(`^([${LETTERS}][${LETTERS}\\w-]*)?$`);
/** Less than the grammar allows: these need no escapes, and every parser takes them. */
const LOCAL_NAME = new RegExp(`^([${LETTERS}\\w][${LETTERS}\\w.-]*(?<!\\.))?$`);
const VERSION = '@version "1.2" .\n';
const WORD = byteClass(/\w/);
const MAYBE_LOCAL = byteClass(/[\w.\x80-\xff-]/);

/** The lexical forms that, written bare, are read back as they are and with this datatype. */
const SHORTHANDS = Object.entries({
  [xsd.integer]: /^[+-]?\d+$/,
  [xsd.decimal]: /^[+-]?\d*\.\d+$/,
  [xsd.double]: /^[+-]?(\d+(\.\d*)?|\.\d+)[eE][+-]?\d+$/,
  [xsd.boolean]: /^(true|false)$/,
}).map(([datatype, form]) => ({ datatype: new Piece(`<${datatype}>`), form }));

interface Prefix {
  /** With its colon. */
  name: Piece;
  namespace: Piece;
  declaration: string;
}

const byLength = perPrefixes((prefixes) => {
  const lists: Prefix[][] = [];
  for (const [name, iri] of Object.entries(prefixes)) {
    if (!PREFIX_NAME.test(name) || !isAbsoluteIri(iri)) continue;
    const namespace = new Piece(iri);
    while (lists.length <= namespace.length) lists.push([]);
    const declaration = `@prefix ${name}: <${iri}> .\n`;
    lists[namespace.length].push({ name: new Piece(`${name}:`), namespace, declaration });
  }
  return lists;
});

/** Spells terms as briefly as Turtle can without changing them. */
export class TurtleTerms {
  /** By the length of the namespace in bytes. */
  private readonly prefixes: Prefix[][];
  private readonly declared = new Set<Prefix>();
  private declarations = '';
  private hasVersion = false;

  constructor(prefixes: Record<string, string>) {
    this.prefixes = byLength(prefixes);
  }

  /** Of the prefixes, and of RDF 1.2, that came into use since the last call. */
  takeDeclarations(): string {
    const { declarations } = this;
    this.declarations = '';
    return declarations;
  }

  write(term: TermText, out: ByteWriter): void {
    const { bytes, view, start, end } = term;
    if (bytes[start] === Byte.Less)
      return term.isTripleTerm() ? this.writeTriple(term, out) : this.writeIri(term, start, out);
    if (bytes[end - 1] !== Byte.Greater) {
      if (bytes[start] === Byte.Quote && term.languageEnd(term.closingQuote()) < end)
        this.declareVersion();
      return writeCanonical(term, out);
    }
    const close = term.closingQuote();
    if (hasShorthand(term, close)) return out.copy(view, start + 1, close);
    out.copy(view, start, close + 3);
    this.writeIri(term, close + 3, out);
  }

  private writeTriple(term: TermText, out: ByteWriter): void {
    this.declareVersion();
    out.text('<<( ');
    for (const part of term.tripleParts()) {
      this.write(part, out);
      out.byte(Byte.Space);
    }
    out.text(')>>');
  }

  /** Only a document that needs RDF 1.2 says so, since older parsers refuse the directive. */
  private declareVersion(): void {
    if (!this.hasVersion) this.declarations = VERSION + this.declarations;
    this.hasVersion = true;
  }

  /** The IRI runs from its bracket at `open` to the end of the term. The longest namespace wins. */
  private writeIri({ bytes, view, end }: TermText, open: number, out: ByteWriter): void {
    const [start, close] = [open + 1, end - 1];
    for (let split = close; this.prefixes.length > 0; split--) {
      const candidates = split - start < this.prefixes.length ? this.prefixes[split - start] : NONE;
      for (let i = 0; i < candidates.length; i++) {
        const prefix = candidates[i];
        if (!equalBytes(view, start, prefix.namespace.view, 0, split - start)) continue;
        if (!isLocalName(bytes, split, close)) break;
        if (!this.declared.has(prefix)) {
          this.declared.add(prefix);
          this.declarations += prefix.declaration;
        }
        out.piece(prefix.name);
        return out.copy(view, split, close);
      }
      if (MAYBE_LOCAL[bytes[split - 1]] === 0) break;
    }
    out.copy(view, open, end);
  }
}

const NONE: Prefix[] = [];

function isLocalName(bytes: Buffer, start: number, end: number): boolean {
  return (
    skip(WORD, bytes, start, end) === end || LOCAL_NAME.test(bytes.toString('utf8', start, end))
  );
}

function hasShorthand({ bytes, view, start, end }: TermText, close: number): boolean {
  const length = end - close - 3;
  return SHORTHANDS.some(
    ({ datatype, form }) =>
      datatype.length === length &&
      equalBytes(view, close + 3, datatype.view, 0, length) &&
      form.test(bytes.toString('latin1', start + 1, close)),
  );
}
