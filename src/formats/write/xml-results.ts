/** https://www.w3.org/TR/rdf-sparql-XMLres/ */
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
const IRI_END = new Piece('</uri></binding>');
const BLANK_NODE = new Piece('<bnode>');
const BLANK_NODE_END = new Piece('</bnode></binding>');
const LITERAL = new Piece('<literal');
const LITERAL_END = new Piece('</literal></binding>');

const TERMS = new XmlTerms('datatype', 'JSON or TSV');

export const xmlResults: ResultSyntax = {
  boolean: (value) => `${ROOT}<head/>\n<boolean>${value}</boolean>\n</sparql>\n`,
  head(variables) {
    const head = variables.map((name) => `<variable name="${escapeAttribute(name)}"/>`).join('');
    return `${ROOT}<head>${head}</head>\n<results>\n`;
  },
  rows(dictionary, out, variables) {
    const cells = variables.map(escapeAttribute).map((name) => {
      const tag = new Piece(`<binding name="${name}">`);
      return new ColumnWriter(dictionary, out, (term) => writeBinding(tag, term, out));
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

function writeBinding(tag: Piece, term: TermText, out: ByteWriter): void {
  const { bytes, view, start, end } = term;
  out.piece(tag);
  if (bytes[start] === Byte.Less) {
    out.piece(IRI);
    TERMS.iri(term, out);
    out.piece(IRI_END);
  } else if (bytes[start] === Byte.Underscore) {
    out.piece(BLANK_NODE);
    out.copy(view, start + 2, end);
    out.piece(BLANK_NODE_END);
  } else {
    out.piece(LITERAL);
    TERMS.literal(term, out);
    out.piece(LITERAL_END);
  }
}
