import { checkBudget } from '../../../runtime/budget.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import { withoutRows, type RawColumn } from '../raw-table.js';
import { countTexts, type Column } from '../table.js';
import { textReader, TextSet } from '../text-set.js';
import { isMissingWord } from './missing-words.js';

const LONGEST_MISSING_WORD = 19;

/** The distinct cells of a column, in the rows that count. */
export class Cells {
  readonly textOf: (code: number) => string;
  /** By code. It is 0 for what the setting `missing` names. */
  readonly rows: Uint32Array;
  /** The codes of `NA` and the like. */
  readonly missingWords = new Set<number>();
  /** How many rows have something other than those. */
  readonly filled: number = 0;

  constructor(
    private readonly column: RawColumn,
    private readonly skipped: readonly number[],
    missing: ReadonlySet<string>,
  ) {
    const { values, codes } = column;
    this.textOf = textReader(values);
    const rows = (this.rows = column.weights?.slice() ?? countCodes(codes, countTexts(values)));
    for (const row of skipped) rows[codes[row]]--;
    for (let code = 1; code < rows.length; code++) {
      if ((code & 4095) === 0) checkBudget();
      if (rows[code] === 0) continue;
      const first = values.bytes[values.ends[code - 1]];
      const mayBeWord =
        (first < 0x31 || first > 0x39) &&
        values.ends[code] - values.ends[code - 1] <= LONGEST_MISSING_WORD;
      if (missing.size > 0 && missing.has(this.textOf(code))) rows[code] = 0;
      else if (mayBeWord && isMissingWord(this.textOf(code))) this.missingWords.add(code);
      else this.filled += rows[code];
    }
  }

  /** Visits all but the missing ones, until `visit` gives false. Says whether it never did. */
  every(visit: (text: string, code: number) => boolean): boolean {
    for (let code = 1; code < this.rows.length; code++) {
      if ((code & 1023) === 0) checkBudget();
      if (this.rows[code] === 0 || this.missingWords.has(code)) continue;
      if (!visit(this.textOf(code), code)) return false;
    }
    return true;
  }

  countRows(codes: Iterable<number>): number {
    return [...codes].reduce((sum, code) => sum + this.rows[code], 0);
  }

  firstRow(code: number): number {
    const skipped = new Set(this.skipped);
    return this.column.codes.findIndex((own, row) => own === code && !skipped.has(row));
  }

  /**
   * The column without the values that are `dropped`, and with the others spelled anew, if `respell`
   * is given. It takes over the memory of the codes, so nothing else can be asked afterwards.
   */
  finish(
    dropped: ReadonlySet<number>,
    respell?: (text: string) => string | undefined,
  ): Pick<Column, 'values' | 'codes'> {
    const { rows, skipped } = this;
    const codes = withoutRows(this.column.codes, skipped);
    if (!respell && dropped.size === 0 && skipped.length === 0 && !rows.includes(0, 1))
      return { values: this.column.values, codes };
    const set = new TextSet();
    /** By old code, the new one plus 1, once a row has had it. */
    const known = newIds(rows.length);
    known[0] = 1;
    const learn = (code: number) => {
      if ((code & 1023) === 0) checkBudget();
      if (rows[code] === 0 || dropped.has(code)) return 1;
      const text = respell ? respell(this.textOf(code)) : this.textOf(code);
      return text === undefined ? 1 : set.addText(text) + 1;
    };
    recode(codes, known, learn);
    return { values: set.share(), codes };
  }
}

function countCodes(codes: Uint32Array, highest: number): Uint32Array {
  const counts = newIds(highest + 1);
  for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
  return counts;
}

function recode(codes: Uint32Array, known: Uint32Array, learn: (code: number) => number): void {
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (known[code] === 0) known[code] = learn(code);
    codes[row] = known[code] - 1;
  }
}
