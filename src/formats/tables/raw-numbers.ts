/** The numbers of a column that has no type yet, for finding totals. */
import { checkBudget } from '../../runtime/budget.js';
import type { RawColumn } from './raw-table.js';
import { countTexts } from './table.js';
import { textReader } from './text-set.js';
import { readNumber } from './typing/numbers.js';

/** A column of numbers, by code. What is no number is NaN. */
export interface Numbers {
  codes: Uint32Array;
  values: Float64Array;
}

export const agree = (a: number, b: number, error: number) =>
  Math.abs(a - b) <= error * Math.abs(b);

/** Under each decimal mark that fits best, since the column's own is not decided yet. */
export function numbersOf({ values, codes }: RawColumn): Numbers[] {
  const textOf = textReader(values);
  const readings = [0, 1].map(() => new Float64Array(countTexts(values) + 1).fill(NaN));
  const fits = [0, 0];
  for (let code = 1; code <= countTexts(values); code++) {
    if ((code & 1023) === 0) checkBudget();
    readNumber(textOf(code)).forEach((value, mark) => {
      if (!value || value.type === 'string') return;
      readings[mark][code] = Number(value.lexical);
      fits[mark]++;
    });
  }
  if (Math.max(...fits) === 0) return [];
  const best = readings.filter((_, mark) => fits[mark] === Math.max(...fits));
  const areSame = best.every((other) => other.every((value, i) => Object.is(value, best[0][i])));
  return best.slice(0, areSame ? 1 : 2).map((values) => ({ codes, values }));
}
