/** The words by which a row says that it is the total of others. */
import { checkBudget } from '../../runtime/budget.js';
import { countTexts, type PackedTexts } from './table.js';
import { textReader } from './text-set.js';

const TOTAL =
  '(grand |sub-? ?)?total(s|e|es|t)?|totaal|(gesamt|zwischen)?summe|gesamt(ergebnis)?|insgesamt|total g[eé]n[eé]ral|итого|всего|合计|合計|总计|総計|합계';

const PLAIN = new RegExp(`^[(*]*(${TOTAL}|all|sum|overall)[):*. ]*$`, 'iu');
const POSSIBLE = new RegExp(`^(${TOTAL}|all|sum|overall|world)([ :,]|$)| (${TOTAL}):?$`, 'iu');
const AVERAGE = /^(average|avg|mean|durchschnitt|mittelwert|moyenne):?$/i;
export const TOTAL_LABELS = [POSSIBLE, PLAIN, AVERAGE];
const [SHORTEST, LONGEST] = [3, 60];

/** `Total` is, while `Total Recall` and `East Total` show it only by their numbers. */
export const isPlainTotalLabel = (text: string): boolean => PLAIN.test(text);

export const isAverageLabel = (text: string): boolean => AVERAGE.test(text);

export function findTotalLabels(values: PackedTexts): number[] {
  const { bytes, ends } = values;
  const textOf = textReader(values);
  const isDigit = (at: number) => bytes[at] >= 0x30 && bytes[at] <= 0x39;
  const codes: number[] = [];
  for (let code = 1; code <= countTexts(values); code++) {
    if ((code & 4095) === 0) checkBudget();
    const length = ends[code] - ends[code - 1];
    if (length < SHORTEST || length > LONGEST) continue;
    if (isDigit(ends[code] - 1) && (isDigit(ends[code - 1]) || isDigit(ends[code - 1] + 1)))
      continue;
    const text = textOf(code);
    if (POSSIBLE.test(text) || PLAIN.test(text) || AVERAGE.test(text)) codes.push(code);
  }
  return codes;
}
