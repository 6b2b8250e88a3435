/** Solutions in aligned columns, for people to read. */
import {
  literalParts,
  isIri,
  isLiteral,
  isTripleTerm,
  iriValue,
  tripleTermParts,
  type Term,
} from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import { counted, printable } from './messages.js';

/** These rows set the widths. The rest are written as they come, so memory stays bounded. */
const MEASURED_ROWS = 1000;
/** A longer value is shown whole, but does not widen its column for the other rows. */
const WIDEST_COLUMN = 80;

/** The lexical forms that Turtle writes without quotes. */
const BARE = new Map<string, RegExp>([
  [xsd.integer, /^[+-]?\d+$/],
  [xsd.decimal, /^[+-]?\d*\.\d+$/],
  [xsd.double, /^[+-]?(\d+\.?\d*|\.\d+)e[+-]?\d+$/i],
  [xsd.boolean, /^(true|false)$/],
]);

/** `tsv` is the workers' output: canonical terms, in chunks of whole lines. */
export async function* tableOf(
  tsv: AsyncIterable<Uint8Array>,
  prefixes: Record<string, string>,
): AsyncGenerator<string> {
  const known = Object.entries({ xsd: xsd.string.replace('string', ''), ...prefixes });
  let waiting: string[][] = [];
  let widths: number[] | undefined;
  let lines = 0;

  function flush(): string {
    if (!widths) {
      widths = waiting[0].map((_, column) => columnWidth(waiting.map((row) => row[column])));
      const rule = widths.map((width) => '-'.repeat(width));
      waiting.splice(1, 0, rule);
    }
    const text = waiting.map((row) => lineOf(row, widths!)).join('');
    waiting = [];
    return text;
  }

  for await (const chunk of tsv) {
    const text = Buffer.from(chunk).toString();
    if (lines === 0 && /^(true|false)\n$/.test(text)) {
      yield text;
      return;
    }
    for (const line of text.split('\n').slice(0, -1)) {
      waiting.push(line.split('\t').map((term) => printable(shortened(term, known))));
      lines++;
    }
    if (lines > MEASURED_ROWS) yield flush();
  }
  yield `${flush()}(${counted(lines - 1, 'row')})\n`;
}

export function shortened(term: Term, prefixes: [string, string][]): string {
  if (isTripleTerm(term))
    return `<<( ${tripleTermParts(term)
      .map((part) => shortened(part, prefixes))
      .join(' ')} )>>`;
  if (isIri(term)) {
    const iri = iriValue(term);
    for (const [name, namespace] of prefixes) {
      const local = iri.slice(namespace.length);
      if (iri.startsWith(namespace) && /^[\p{L}\p{N}_-]*$/u.test(local)) return `${name}:${local}`;
    }
  }
  if (!isLiteral(term) || !term.endsWith('>')) return term;
  const { lexical, datatype } = literalParts(term);
  if (BARE.get(datatype)?.test(lexical)) return lexical;
  const start = term.lastIndexOf('<');
  return term.slice(0, start) + shortened(term.slice(start), prefixes);
}

export function columnWidth(cells: string[]): number {
  const widest = cells.reduce((most, cell) => Math.max(most, widthOf(cell)), 0);
  return Math.min(widest, WIDEST_COLUMN);
}

function lineOf(row: string[], widths: number[]): string {
  const cells = row.map((cell, i) => cell + ' '.repeat(Math.max(0, widths[i] - widthOf(cell))));
  return `${cells.join('  ').trimEnd()}\n`;
}

const WIDE = /[\p{sc=Han}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]/gu;

/** In terminal columns. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{Mn}|\p{Cf}/gu, '').replace(WIDE, '..')].length;
}
