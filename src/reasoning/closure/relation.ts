import { newBuffer } from '../../runtime/memory/buffers.js';
import { Mark } from '../rules/rule.js';
import { SEVERAL, type ContextOrder } from './context-order.js';
import { CONTEXT, newWords, OBJECT, RowIndex, SUBJECT, type Rows } from './row-index.js';

/**
 * The facts of one predicate, in the order they became known. A round of inference joins the fresh
 * rows, from `oldEnd` to `freshEnd`, and appends its conclusions behind them.
 */
export class Relation implements Rows {
  /** As `Rows` has it. An asserted row's last word is instead how many graphs assert it. */
  words = newWords(16);
  marks: Uint8Array = new Uint8Array(4);
  size = 0;
  oldEnd = 0;
  freshEnd = 0;
  /** The one context of all rows, or `SEVERAL`. */
  context = 0;
  private readonly indexes: (RowIndex | undefined)[] = [];
  private readonly exact = this.index(SUBJECT | OBJECT | CONTEXT);

  constructor(readonly predicate: number) {}

  get bytes(): number {
    const own = this.words.byteLength + this.marks.byteLength;
    return this.indexes.reduce((sum, index) => sum + (index?.bytes ?? 0), own);
  }

  index(columns: number, skips = 0): RowIndex {
    return (this.indexes[8 * skips + columns] ??= new RowIndex(this, columns, skips));
  }

  /** The fact's row, or -1. Of the rows of one fact, all but the newest are deleted. */
  find(subject: number, object: number, context: number): number {
    const row = this.exact.first(subject, object, context);
    return row >= 0 && this.marks[row] & Mark.Deleted ? -1 : row;
  }

  /** Brings into the cache what `find` will read first. */
  touch(subject: number, object: number, context: number): number {
    return this.exact.touch(subject, object, context);
  }

  /** Whether another context, which this one sees, has the fact. */
  isInherited(
    subject: number,
    object: number,
    context: number,
    inheritance: NonNullable<ContextOrder['inheritance']>,
  ): boolean {
    if (this.size === 0 || this.context === context) return false;
    const index = this.index(SUBJECT | OBJECT);
    let row = index.first(subject, object, 0);
    for (let tries = 0; row >= 0 && tries < 8; row = index.next[row], tries++) {
      const other = this.words[4 * row + 2];
      if (other !== context && inheritance.sees(context, other)) return true;
    }
    if (row < 0) return false;
    const above = inheritance.above(context);
    for (let i = 0; i < above.length; i++)
      if (above[i] !== context && this.find(subject, object, above[i]) >= 0) return true;
    return false;
  }

  append(subject: number, object: number, context: number, mark: number, round: number): void {
    if (this.size === this.marks.length) this.reserve(this.size);
    if (this.context !== context) this.context = this.size === 0 ? context : SEVERAL;
    const at = 4 * this.size;
    this.words[at] = subject;
    this.words[at + 1] = object;
    this.words[at + 2] = context;
    this.words[at + 3] = round;
    this.marks[this.size++] = mark;
  }

  reserve(extra: number): void {
    const rows = this.size + extra;
    if (rows <= this.marks.length) return;
    const [words, marks] = [newWords(4 * rows), new Uint8Array(newBuffer(rows, false))];
    words.set(this.words);
    marks.set(this.marks);
    this.words = words;
    this.marks = marks;
  }

  /** When the row became known. Every conclusion has premises of earlier rounds. */
  roundOf(row: number): number {
    return this.marks[row] & Mark.Asserted ? 0 : this.words[4 * row + 3];
  }
}

export interface Fact {
  relation: Relation;
  row: number;
}

/** Subject, predicate, object and context. */
export type Quad = [number, number, number, number];

export function quadOf({ relation: { words, predicate }, row }: Fact): Quad {
  return [words[4 * row], predicate, words[4 * row + 1], words[4 * row + 2]];
}
