/** How well all cells of a column fit one kind of value, under each of its two conventions. */
import type { ColumnType } from '../table.js';
import type { Cells } from './cells.js';
import { widerType, type CellValue, type Readings } from './value.js';

export class Fit {
  /** The narrowest that holds all values that fit. */
  type: ColumnType = 'boolean';
  /** The codes of the cells that do not fit, and how many rows have them. */
  readonly misfits: number[] = [];
  misfitRows = 0;
  /** Whether every value that fits is spelled in the canonical form of `type` already. */
  isCanonical = true;
  /** For each unit, a cell that has it. A number other than 0 without one has the unit ''. */
  readonly units = new Map<string, number>();
  readonly shortYears: number[] = [];
  values = 0;

  note(value: CellValue | undefined, text: string, code: number, rows: number): void {
    if (!value) {
      this.misfits.push(code);
      this.misfitRows += rows;
      return;
    }
    if (value.type !== this.type) {
      const type = widerType(this.type, value.type);
      // An integer is spelled as the same decimal is.
      if (this.values > 0 && type !== 'decimal') this.isCanonical = false;
      this.type = type;
    }
    this.values++;
    if (value.lexical !== text) this.isCanonical = false;
    if (value.hasShortYear) this.shortYears.push(code);
    const unit = value.unit ?? '';
    if (!this.units.has(unit) && value.lexical !== '0') this.units.set(unit, code);
  }
}

export interface Survey {
  fits: [Fit, Fit];
  /** A cell that fits both conventions, with different values. */
  ambiguous?: number;
  /** Whether every cell fits at least one of them. */
  allFitOne: boolean;
}

/** How many different words may stand in for values, in any number of rows. */
export const FEW_WORDS = 3;

/** Whether so many rows are few enough to be slips in a column of another kind. */
export const areFew = (rows: number, filled: number, fraction: number): boolean =>
  rows <= Math.max(2, fraction * filled) && 2 * rows < filled;

export const MIXED_FRACTION = 0.1;

/** Unless it is to be `thorough`, it gives up on a column that is plainly something else. */
export function survey(
  cells: Cells,
  read: (text: string) => Readings,
  thorough: boolean,
): Survey | undefined {
  const result: Survey = { fits: [new Fit(), new Fit()], allFitOne: true };
  let [strays, strayRows] = [0, 0];
  const isDone = cells.every((text, code) => {
    const [first, second] = read(text);
    const rows = cells.rows[code];
    result.fits[0].note(first, text, code, rows);
    result.fits[1].note(second, text, code, rows);
    if (first && second && first.lexical !== second.lexical) result.ambiguous ??= code;
    if (first || second) return true;
    result.allFitOne = false;
    strayRows += rows;
    return thorough || ++strays <= FEW_WORDS || areFew(strayRows, cells.filled, MIXED_FRACTION);
  });
  return isDone ? result : undefined;
}
