/** https://www.w3.org/TR/sparql12-results-json/ */
import type { TermText } from '../../store/dictionary/term-text.js';
import { Byte } from '../byte-classes.js';
import { Piece, type ByteWriter } from './byte-writer.js';
import { ColumnWriter } from './column-writer.js';
import type { ResultSyntax } from './writer.js';

const IRI = new Piece('{"type":"uri","value":"');
const BLANK_NODE = new Piece('{"type":"bnode","value":"');
const LITERAL = new Piece('{"type":"literal","value":"');
const LANGUAGE = new Piece('","xml:lang":"');
const DIRECTION = new Piece('","its:dir":"');
const DATATYPE = new Piece('","datatype":"');
const TERM_END = new Piece('"}');
const TRIPLE_KEYS = ['{"type":"triple","value":{"subject":', ',"predicate":', ',"object":'].map(
  (text) => new Piece(text),
);
const TRIPLE_END = new Piece('}}');
const FIRST_ROW = new Piece('\n{');
const NEXT_ROW = new Piece(',\n{');

export const jsonResults: ResultSyntax = {
  boolean: (value) => `{"head":{},"boolean":${value}}\n`,
  head: (variables) => `{"head":{"vars":${JSON.stringify(variables)}},"results":{"bindings":[`,
  rows(dictionary, out, variables, isSequel) {
    const cells = variables.map((name) => {
      const key = new Piece(`${JSON.stringify(name)}:`);
      return new ColumnWriter(dictionary, out, (term) => writeBinding(key, term, out));
    });
    let rowStart = isSequel ? NEXT_ROW : FIRST_ROW;
    return (columns, size) => {
      cells.forEach((cell, c) => cell.begin(columns[c]));
      for (let row = 0; row < size; row++) {
        out.piece(rowStart);
        rowStart = NEXT_ROW;
        for (let c = 0, bound = 0; c < cells.length; c++) {
          const id = columns[c]?.[row];
          if (!id) continue;
          if (bound++ > 0) out.byte(Byte.Comma);
          cells[c].write(id);
        }
        out.byte(Byte.CloseBrace);
      }
    };
  },
  tail: '\n]}}\n',
};

/** The escapes of a canonical term are JSON's too. */
function writeBinding(key: Piece, term: TermText, out: ByteWriter): void {
  const { bytes, view, start, end } = term;
  out.piece(key);
  if (bytes[start] === Byte.Less) {
    if (term.isTripleTerm()) return writeTriple(term, out);
    out.piece(IRI);
    out.copy(view, start + 1, end - 1);
  } else if (bytes[start] === Byte.Underscore) {
    out.piece(BLANK_NODE);
    out.copy(view, start + 2, end);
  } else {
    const close = term.closingQuote();
    out.piece(LITERAL);
    out.copy(view, start + 1, close);
    if (close + 1 < end) {
      const isTagged = bytes[close + 1] === Byte.At;
      out.piece(isTagged ? LANGUAGE : DATATYPE);
      const last = isTagged ? term.languageEnd(close) : end - 1;
      out.copy(view, close + (isTagged ? 2 : 4), last);
      if (isTagged && last < end) {
        out.piece(DIRECTION);
        out.copy(view, last + 2, end);
      }
    }
  }
  out.piece(TERM_END);
}

function writeTriple(term: TermText, out: ByteWriter): void {
  term.tripleParts().forEach((part, i) => writeBinding(TRIPLE_KEYS[i], part, out));
  out.piece(TRIPLE_END);
}
