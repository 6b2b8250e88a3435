/**
 * The cheap path through N-Triples and N-Quads. A line that holds anything unusual is declined, and
 * left to a general parser.
 */
import type { FragmentBuilder } from '../../../store/change/fragment.js';
import { Byte } from '../../byte-classes.js';
import { TermScanner } from './term-scanner.js';

const [SUBJECT, PREDICATE, OBJECT, GRAPH] = [0, 1, 2, 3];
const SUCCESSORS = 4096;

export interface LineDialect {
  /** Whether a line may name a graph. */
  quads: boolean;
  /** The graph of the lines that name none. */
  graph: number;
  /** Put before each blank node label, to keep it apart from those of other documents. */
  labelPrefix: string;
}

export class LineScanner extends TermScanner {
  /** The latest id in each position. Lines tend to repeat the subject and the graph. */
  private readonly ids = new Int32Array(4);
  /** What followed each predicate last time, as predicates tend to come in the same order. */
  private readonly successors = new Int32Array(SUCCESSORS);

  /** `bytes` is UTF-8, in whole lines. The builder's dictionary has no layers. */
  constructor(
    bytes: Buffer,
    private readonly builder: FragmentBuilder,
    private readonly dialect: LineDialect,
  ) {
    super(bytes, builder.dictionary, dialect.labelPrefix);
  }

  /** Reads the line at `at`, or returns false, having added no quad and left `at` anywhere. */
  scanLine(): boolean {
    const { ids, successors, dialect } = this;
    const after = ids[PREDICATE] & (SUCCESSORS - 1);
    const most = dialect.quads ? 4 : 3;
    let count = 0;
    for (let first; (first = this.peek()) !== Byte.Dot; count++) {
      if (count === most || !mayStart(count, first)) return count === 0 && this.endLine();
      const expected = count === PREDICATE ? successors[after] : ids[count];
      const { at } = this;
      let id = (count !== OBJECT && this.guess(expected)) || this.term(first);
      if (id === 0 && count === OBJECT) id = this.tripleTerm(at);
      if (id === 0) return false;
      ids[count] = id;
    }
    this.at++;
    if (count <= OBJECT || !this.endLine()) return false;
    successors[after] = ids[PREDICATE];
    const graph = count > GRAPH ? ids[GRAPH] : dialect.graph;
    this.builder.added.push(ids[SUBJECT], ids[PREDICATE], ids[OBJECT], graph);
    return true;
  }

  /** Skips blanks, and gives the byte after them; a line feed at the end of the chunk. */
  private peek(): number {
    const { bytes } = this;
    for (let { at } = this; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === Byte.Space || byte === Byte.Tab) continue;
      this.at = at;
      return byte;
    }
    this.at = bytes.length;
    return Byte.LineFeed;
  }

  private endLine(): boolean {
    const byte = this.peek();
    if (byte === Byte.LineFeed) this.at++;
    else if (byte === Byte.Return || byte === Byte.Hash)
      this.at = startOfNextLine(this.bytes, endOfLine(this.bytes, this.at));
    else return false;
    return true;
  }
}

function mayStart(position: number, byte: number): boolean {
  if (byte === Byte.Less) return true;
  return byte === Byte.Quote
    ? position === OBJECT
    : byte === Byte.Underscore && position !== PREDICATE;
}

export function endOfLine(bytes: Uint8Array, at: number): number {
  while (at < bytes.length && bytes[at] !== Byte.LineFeed && bytes[at] !== Byte.Return) at++;
  return at;
}

export function startOfNextLine(bytes: Uint8Array, end: number): number {
  const isPair =
    end + 1 < bytes.length && bytes[end] === Byte.Return && bytes[end + 1] === Byte.LineFeed;
  return end + (isPair ? 2 : 1);
}
