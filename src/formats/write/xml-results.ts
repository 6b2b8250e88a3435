/** https://www.w3.org/TR/sparql12-results-xml/ */
import type { TermText } from '../../store/dictionary/term-text.js';
import { Byte } from '../byte-classes.js';
import { escapeAttribute, XML_DECLARATION } from '../xml-text.js';
import { Piece, type ByteWriter } from './byte-writer.js';
import { ColumnWriter } from './column-writer.js';
import type { ResultSyntax } from './writer.js';
import { XmlTerms } from './xml-terms.js';

const ROOT = `${XML_DECLARATION}<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n`;
const ROW = new Piece('<result>');
const ROW_END = new Piece('</result>\n');
const IRI = new Piece('<uri>');
const BLANK_NODE = new Piece('<bnode>');
const LITERAL = new Piece('<literal');

/** What closes each kind of term together with the element around it. */
const endTags = (name: string) => ({
  afterIri: new Piece(`</uri></${name}>`),
  afterBlankNode: new Piece(`</bnode></${name}>`),
  afterLiteral: new Piece(`</literal></${name}>`),
  afterTriple: new Piece(`</triple></${name}>`),
});

type Tags = { start: Piece } & ReturnType<typeof endTags>;

const BINDING_END = endTags('binding');
const PARTS = ['subject', 'predicate', 'object'].map((name): Tags => ({
  start: new Piece(`<${name}>`),
  ...endTags(name),
}));

const TERMS = new XmlTerms('datatype', 'JSON or TSV');

export const xmlResults: ResultSyntax = {
  boolean: (value) => `${ROOT}<head/>\n<boolean>${value}</boolean>\n</sparql>\n`,
  head(variables) {
    const head = variables.map((name) => `<variable name="${escapeAttribute(name)}"/>`).join('');
    return `${ROOT}<head>${head}</head>\n<results>\n`;
  },
  rows(dictionary, out, variables) {
    const cells = variables.map(escapeAttribute).map((name) => {
      const tags = { start: new Piece(`<binding name="${name}">`), ...BINDING_END };
      return new ColumnWriter(dictionary, out, (term) => writeBinding(tags, term, out));
    });
    return (columns, size) => {
      cells.forEach((cell, c) => cell.begin(columns[c]));
      for (let row = 0; row < size; row++) {
        out.piece(ROW);
        for (let c = 0; c < cells.length; c++) {
          const id = columns[c]?.[row];
          if (id) cells[c].write(id);
        }
        out.piece(ROW_END);
      }
    };
  },
  tail: '</results>\n</sparql>\n',
};

function writeBinding(tags: Tags, term: TermText, out: ByteWriter): void {
  const { bytes, view, start, end } = term;
  out.piece(tags.start);
  if (term.isTripleTerm()) {
    out.text('<triple>');
    term.tripleParts().forEach((part, i) => writeBinding(PARTS[i], part, out));
    out.piece(tags.afterTriple);
  } else if (bytes[start] === Byte.Less) {
    out.piece(IRI);
    TERMS.iri(term, out);
    out.piece(tags.afterIri);
  } else if (bytes[start] === Byte.Underscore) {
    out.piece(BLANK_NODE);
    out.copy(view, start + 2, end);
    out.piece(tags.afterBlankNode);
  } else {
    out.piece(LITERAL);
    TERMS.literal(term, out);
    out.piece(tags.afterLiteral);
  }
}
