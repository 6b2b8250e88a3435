/** Notes at the end of a table, and comments anywhere in it. */
import { checkBudget } from '../../../runtime/budget.js';
import { isMissingWord } from '../typing/missing-words.js';
import { isValue } from '../typing/spellings.js';
import { Shape } from './scan-chunk.js';

const MOST_NOTES = 200;
const SAMPLED_ROWS = 50;
const NOTE =
  /^(\*|#|©|†|```|[-=_]{4}|\(c\)|\(\d+ rows?|\(?\d\) |\[\d\] |https?:)|^(sources?|notes?|footnotes?|quelle|fuente|copyright|generated|exported|downloaded|last updated|data (from|as of|source))\b|\S: /i;
/** A first cell that says what the second is. */
const NOTE_LABEL = /^(sources?|notes?|footnotes?|quelle|fuente):?$/i;

const countWords = (text: string) => text.split(/\s+/).length;

/** False for a last row that is sure to be no note, if it is as wide as the header and follows no gap. */
export function mayBeNote(cells: string[]): boolean {
  const filled = cells.filter(Boolean).length;
  if (filled === 1 && cells[0] !== '') return true;
  return NOTE_LABEL.test(cells[0]) || (NOTE.test(cells[0]) && 2 * filled <= cells.length);
}

/** A last row that is `doubtful` has one cell, which is only a little wordier than those above it. */
export function findNotes(
  shapes: Uint8Array,
  cellsOf: (row: number) => string[],
): { notes: number[]; doubtful: number[] } {
  const isRagged = (row: number) => (shapes[row] & (Shape.Short | Shape.Long)) !== 0;
  const isSetApart = (row: number) => (shapes[row] & Shape.AfterEmptyRow) !== 0;
  /** Whether it has at most a text and what a comma in that text would split off. */
  const isSparse = (row: number) => {
    const cells = cellsOf(row);
    const filled = cells.filter(Boolean).length;
    if (filled === 1 && cells[0] !== '') return true;
    if (NOTE_LABEL.test(cells[0]) && !cells.some(isValue) && cellsOf(0).some(isValue)) return true;
    return NOTE.test(cells[0]) && (isRagged(row) || isSetApart(row) || 2 * filled <= cells.length);
  };
  let end = shapes.length;
  while (end > 1 && shapes.length - end < MOST_NOTES && isSparse(end - 1)) end--;

  const step = Math.ceil(end / SAMPLED_ROWS);
  const sample = Array.from({ length: Math.ceil(end / step) }, (_, i) => i * step);
  const firsts = sample.map((row) => cellsOf(row)[0]);
  const mostWords = Math.max(...firsts.map(countWords));
  const areValues = firsts.filter(isValue).length > firsts.length / 2;
  const areLikeNotes = sample.some((row, i) => NOTE.test(firsts[i]) && !isSparse(row));
  const doubtful: number[] = [];
  for (; end < shapes.length; end++) {
    const [text] = cellsOf(end);
    if (isValue(text) || isMissingWord(text)) continue;
    if (areValues || (NOTE.test(text) && !areLikeNotes)) break;
    // Each is a sign of a note: a gap above it, a lack of separators, and more words than usual.
    const extraWords = Math.max(0, countWords(text) - mostWords);
    const signs = Number(isSetApart(end)) + Number(isRagged(end)) + Math.ceil(extraWords / 2);
    if (signs > 1) break;
    if (extraWords > 0 && extraWords + cellsOf(end).length > 3) doubtful.push(end);
  }

  const notes: number[] = [];
  for (let row = 0; row < shapes.length; row++) {
    if (row >= end) notes.push(row);
    else if (isRagged(row) && !areLikeNotes) {
      checkBudget();
      const [first, ...rest] = cellsOf(row);
      if (NOTE.test(first) && !rest.some(isValue)) notes.push(row);
    }
  }
  return { notes, doubtful };
}
