/** https://www.w3.org/TR/sparql12-results-csv-tsv/ */
import {
  iriValue,
  isIri,
  isLiteral,
  isTripleTerm,
  literalParts,
  tripleTermParts,
  type Term,
} from '../../rdf/term.js';
import { findByte, holdsEither } from '../../runtime/arrays/bytes.js';
import type { TermText } from '../../store/dictionary/term-text.js';
import { Byte } from '../byte-classes.js';
import type { ByteWriter } from './byte-writer.js';
import { ColumnWriter, writeCanonical, type TermSyntax } from './column-writer.js';
import type { ResultSyntax } from './writer.js';

export const tsvResults = delimited('\t', '\n', '?', writeCanonical);
export const csvResults = delimited(',', '\r\n', '', writeField);

function delimited(
  separator: string,
  newline: string,
  variableMark: string,
  syntax: TermSyntax,
): ResultSyntax {
  const separatorByte = separator.charCodeAt(0);
  return {
    // The specification leaves ASK out.
    boolean: (value) => `${value}${newline}`,
    head: (variables) => variables.map((name) => variableMark + name).join(separator) + newline,
    rows(dictionary, out, variables) {
      const cells = variables.map(() => new ColumnWriter(dictionary, out, syntax));
      return (columns, size) => {
        cells.forEach((cell, c) => cell.begin(columns[c]));
        for (let row = 0; row < size; row++) {
          for (let c = 0; c < cells.length; c++) {
            if (c > 0) out.byte(separatorByte);
            const id = columns[c]?.[row];
            if (id) cells[c].write(id);
          }
          if (newline.length > 1) out.byte(Byte.Return);
          out.byte(Byte.LineFeed);
        }
      };
    },
    tail: '',
  };
}

const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;
const field = (text: string) => (/[",\r\n]/.test(text) ? quoted(text) : text);

/** The parts of a triple term are spelled as fields are, but a literal always has its quotes. */
function partText(term: Term): string {
  if (isTripleTerm(term)) return `<<( ${tripleTermParts(term).map(partText).join(' ')} )>>`;
  if (isLiteral(term)) return quoted(literalParts(term).lexical);
  return isIri(term) ? iriValue(term) : term;
}

function writeField(term: TermText, out: ByteWriter): void {
  const { bytes, view, start } = term;
  if (bytes[start] === Byte.Underscore) return writeCanonical(term, out);
  if (term.isTripleTerm())
    return out.text(field(partText(bytes.toString('utf8', start, term.end))));
  const end = bytes[start] === Byte.Quote ? term.closingQuote() : term.end - 1;
  // The quotes around an empty string tell it from an unbound variable.
  if (end > start + 1 && !holdsEither(view, Byte.Comma, Byte.Backslash, start, end))
    return out.copy(view, start + 1, end);
  if (findByte(view, Byte.Backslash, start, end) < end) {
    const { lexical } = literalParts(bytes.toString('utf8', start, end + 1));
    return out.text(field(lexical));
  }
  out.byte(Byte.Quote);
  out.copy(view, start + 1, end);
  out.byte(Byte.Quote);
}
