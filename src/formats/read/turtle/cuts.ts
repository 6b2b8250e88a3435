/** Guesses about Turtle and TriG that has not been parsed. A wrong one costs only time. */
import { blankNode, iri, type Term } from '../../../rdf/term.js';
import { Byte, byteClass } from '../../byte-classes.js';
import { endOfWholeCharacters } from '../text/utf8.js';
import type { Context } from './resumption.js';

/** How far from a chunk's end a cut is looked for, in bytes. */
const SEARCHED = 1 << 16;
/** Best first. A dot right after a letter may well end a sentence in a long string. */
const LIKELY_ENDS = [/^[^]*(?:[\s">\])]\.|\})[ \t]*\r?\n/, /^[^]*\.[ \t]*\r?\n/, /^[^]*[\s">]\. /];
const BLANK = byteClass(/[ \t\n\r]/);
const LABEL_AT_END = /(?:^|\s)(?:<([^<>\s]*)>|([\w-]*):([\w.-]*))\s*$/;
const LONGEST_LABEL = 512;
/** How many braces are tried before the search for one at a line's end gives up. */
const MOST_BRACES = 1000;

/** Where to cut: after what looks like the last statement, and never within a character or a CRLF. */
export function lastLikelyEnd(bytes: Buffer): number {
  const from = Math.max(0, bytes.length - SEARCHED);
  const tail = bytes.toString('latin1', from);
  for (const pattern of LIKELY_ENDS) {
    const match = pattern.exec(tail);
    if (match) return from + match[0].length;
  }
  const end = endOfWholeCharacters(bytes);
  return bytes[end - 1] === Byte.Return ? end - 1 : end;
}

/** After the next dot or closing brace that white space follows, and after that space. */
export function nextLikelyEnd(bytes: Buffer, at: number): number {
  for (; at + 1 < bytes.length; at++) {
    if ((bytes[at] !== Byte.Dot && bytes[at] !== Byte.CloseBrace) || !BLANK[bytes[at + 1]])
      continue;
    return at + (bytes[at + 1] === Byte.Return && bytes[at + 2] === Byte.LineFeed ? 3 : 2);
  }
  return bytes.length;
}

/** The graph block that seems to be open after a chunk, which began in `context`. */
export function likelyGraph(
  bytes: Buffer,
  context: Context,
  labelPrefix: string,
): Term | undefined {
  const open = lastBrace(bytes, Byte.OpenBrace);
  if (lastBrace(bytes.subarray(open + 1), Byte.CloseBrace) >= 0) return undefined;
  if (open < 0) return context.graph;
  const label = LABEL_AT_END.exec(bytes.toString('utf8', Math.max(0, open - LONGEST_LABEL), open));
  if (!label) return '';
  const [, whole, prefix, local] = label;
  if (prefix === '_') return blankNode(labelPrefix + local);
  return iri(whole ?? (context.prefixes.get(prefix) ?? '') + local);
}

/** Only a brace that ends its line counts, as others are mostly in strings. */
function lastBrace(bytes: Buffer, brace: number): number {
  for (let at = bytes.length, tried = 0; at > 0 && tried < MOST_BRACES; tried++) {
    at = bytes.lastIndexOf(brace, at - 1);
    if (at < 0 || /^[ \t]*[\r\n]/.test(bytes.toString('latin1', at + 1, at + 9))) return at;
  }
  return -1;
}
