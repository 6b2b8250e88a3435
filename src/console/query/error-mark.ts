import type { Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { Problem } from '../api/shapes.js';

/** A string, an IRI, a name or number, or else one character. */
const TOKEN =
  /^(?:"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|<[^\s<>]*>|[?$@]?[\p{L}\d_:-]+(?:\.[\p{L}\d_:-]+)*|\S)/u;

/** Marks the token at which the server gave up, or the last one if the text ended too soon. */
export function errorMark({ line = 1, column = 1, detail }: Problem, doc: Text): Diagnostic {
  const { from: start, text } = doc.line(Math.min(line, doc.lines));
  // The server counts characters, and the editor UTF-16 units.
  const offset = [...text].slice(0, column - 1).join('').length;
  const token = TOKEN.exec(text.slice(offset))?.[0];
  const mark = { severity: 'error', message: detail } as const;
  if (token) return { ...mark, from: start + offset, to: start + offset + token.length };
  const to = doc.sliceString(0, start + offset).trimEnd().length;
  const last = /\S*$/.exec(doc.sliceString(Math.max(0, to - 40), to))![0];
  return { ...mark, from: to - last.length, to };
}
