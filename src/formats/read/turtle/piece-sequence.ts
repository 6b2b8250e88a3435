/**
 * Reads one Turtle or TriG document on several workers. It is cut where a statement seems to end, and
 * each piece is read ahead in the context that it seems to have. A piece counts only if the one before
 * it did end at the cut, and in that context; otherwise it is read again.
 *
 * A statement that no piece can finish is faulty or very long. From there on the document goes to one
 * parser, which streams it and reports all faults.
 */
import { thresholds } from '../../../runtime/thresholds.js';
import type { ReadOptions } from '../read-options.js';
import { bufferOf } from '../text/utf8.js';
import { lastLikelyEnd, likelyGraph } from './cuts.js';
import type { PieceOptions, PieceRead } from './read-piece.js';
import { placeFrom, type Context, type Resumption } from './resumption.js';

/** Every piece is sent all prefixes, so more than these would cost more than one parser does. */
const MOST_PREFIXES = 50_000;
const PARSER_CHUNK = 1 << 19;

export interface PieceHost<Read extends PieceRead> {
  /** How many pieces may be read ahead. */
  ahead: number;
  read(bytes: Buffer, options: PieceOptions): Promise<Read>;
  /** Called in the document's order. `free` is a chunk that nothing reads any more. */
  accept(read: Read, free: Buffer | undefined): Promise<void>;
  /** Parses the rest of the document. The chunks may be transferred. */
  parse(chunks: AsyncIterable<Uint8Array>, options: ReadOptions): Promise<void>;
}

interface Piece<Read> {
  bytes: Buffer;
  number: number;
  /** Whether no other piece is in the same memory. */
  isAlone: boolean;
  guess?: { context: Context; read: Promise<Read> };
}

export class PieceSequence<Read extends PieceRead> {
  wrongGuesses = 0;
  /** Where the accepted pieces end. */
  private point: Required<Resumption>;
  /** What follows that point and is in no waiting piece, and how much of it has been tried. */
  private rest: Buffer = Buffer.alloc(0);
  private tried = 0;
  private readonly waiting: Piece<Read>[] = [];
  private pieces = 0;
  /** Guessing pauses while the context keeps changing. */
  private isGuessing = false;

  constructor(
    private readonly host: PieceHost<Read>,
    private readonly options: ReadOptions,
  ) {
    this.point = {
      context: { prefixes: new Map(), base: options.base?.split('#')[0] ?? '' },
      anonymous: { series: 0, count: 0 },
      before: { end: { line: 1, column: 1 }, bytes: 0, expanded: 0 },
    };
  }

  /** The chunks are cut by `lastLikelyEnd`. */
  async read(source: AsyncIterable<Uint8Array>): Promise<void> {
    const chunks = source[Symbol.asyncIterator]();
    try {
      await this.readPieces(chunks);
      const { point, rest, waiting, options } = this;
      const unread = [rest, ...waiting.map(({ bytes }) => bytes)];
      const isWhole = unread.every(({ length }) => length === 0) && !this.isStuck;
      if (isWhole && point.context.graph === undefined) return;
      const resume = point.before.bytes > 0 ? point : undefined;
      await this.host.parse(joined(unread, chunks), { ...options, resume });
    } finally {
      await chunks.return?.();
    }
  }

  private get isStuck(): boolean {
    const { prefixes } = this.point.context;
    return this.tried > thresholds.longestTurtleStatement || prefixes.size > MOST_PREFIXES;
  }

  private async readPieces(chunks: AsyncIterator<Uint8Array>): Promise<void> {
    const { waiting } = this;
    while (!this.isStuck) {
      if (waiting.length > (this.isGuessing ? this.host.ahead : 0)) {
        await this.takeNext();
        continue;
      }
      const next = await chunks.next();
      if (next.done) break;
      const bytes = bufferOf(next.value);
      if (this.pieces > 0) this.add(bytes, true);
      else if (bytes.length < thresholds.scannedTurtleBytes) {
        this.rest = bytes;
        return;
      } else await this.begin(bytes);
    }
    while (waiting.length > 0 && !this.isStuck) await this.takeNext();
  }

  /** The other workers need the prefixes, so the first piece is short. */
  private async begin(bytes: Buffer): Promise<void> {
    const head = bytes.subarray(0, thresholds.turtleChunkBytes >> 4);
    if (bytes.length < 4 * head.length) return this.add(bytes, true);
    const end = lastLikelyEnd(head);
    this.add(bytes.subarray(0, end), false);
    await this.takeNext();
    this.add(bytes.subarray(end), false);
  }

  private add(bytes: Buffer, isAlone: boolean): void {
    const piece: Piece<Read> = { bytes, number: this.pieces++, isAlone };
    if (this.isGuessing) {
      const context = this.likelyContext(this.waiting.at(-1));
      const read = this.start(bytes, piece.number, context);
      // A failure counts only if the guess was right, and then in its turn.
      read.catch(() => {});
      piece.guess = { context, read };
    }
    this.waiting.push(piece);
  }

  private likelyContext(previous: Piece<Read> | undefined): Context {
    const { context } = this.point;
    const { format, labelPrefix } = this.options;
    if (!previous || format !== 'trig') return context;
    const before = { ...context, graph: (previous.guess?.context ?? context).graph };
    return { ...context, graph: likelyGraph(previous.bytes, before, labelPrefix) };
  }

  private start(bytes: Buffer, series: number, context: Context): Promise<Read> {
    const resume = { context, anonymous: { series, count: 0 } };
    return this.host.read(bytes, { ...this.options, resume });
  }

  private async takeNext(): Promise<void> {
    const { bytes: own, number, guess, isAlone } = this.waiting.shift()!;
    const { context } = this.point;
    const isAtCut = this.rest.length === 0;
    const isRight = guess && isAtCut && isSame(guess.context, context);
    const isWrong = guess !== undefined && !isRight;
    if (isWrong) this.wrongGuesses++;
    const bytes = (this.rest = isAtCut ? own : Buffer.concat([this.rest, own]));
    // Waiting until it has doubled keeps a long statement from being read again and again.
    if (bytes.length < 2 * this.tried) return;

    const read = await (isRight ? guess.read : this.start(bytes, number, context));
    this.advance(read, number);
    this.rest = Buffer.from(bytes.subarray(read.bytes));
    this.tried = this.rest.length;
    const isSteady = number === 0 || this.point.context.prefixes === context.prefixes;
    this.isGuessing = isSteady && !isWrong && this.tried === 0;
    await this.host.accept(read, isAlone && !isWrong ? own : undefined);
  }

  private advance(read: Read, series: number): void {
    const { context, before } = this.point;
    const isNews = [...read.declared].some(([name, iri]) => context.prefixes.get(name) !== iri);
    const prefixes = isNews ? new Map([...context.prefixes, ...read.declared]) : context.prefixes;
    this.point = {
      context: { prefixes, base: read.base, graph: read.graph },
      anonymous: { series, count: read.anonymous },
      before: {
        end: placeFrom(before.end, read.end),
        bytes: before.bytes + read.bytes,
        expanded: before.expanded + read.expanded,
      },
    };
  }
}

/** The map of prefixes is replaced when it changes, and never changed in place. */
const isSame = (a: Context, b: Context) =>
  a.prefixes === b.prefixes && a.base === b.base && a.graph === b.graph;

/** `first` and then `more`, in chunks that have memory of their own. */
async function* joined(first: Uint8Array[], more: AsyncIterator<Uint8Array>) {
  let held: Uint8Array = Buffer.concat(first);
  for (let isDone = false; !isDone || held.length > 0;) {
    while (!isDone && held.length < PARSER_CHUNK) {
      const next = await more.next();
      if (next.done) isDone = true;
      else held = Buffer.concat([held, next.value]);
    }
    yield new Uint8Array(held.subarray(0, PARSER_CHUNK));
    held = held.subarray(PARSER_CHUNK);
  }
}
