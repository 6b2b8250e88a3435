import { columnNamed, type TableDescription } from '../../description.js';
import { textAt, type Column } from '../../table.js';
import { isMissingWord } from '../../typing/missing-words.js';
import { keyText } from '../key-texts.js';
import { missingChangesType } from '../messages.js';

export const NUMERAL_OR_DATE = /^(?!0\d+$)[+-]?\d[\d.,:T/ -]*$/;

/** Tells the values of a column that are missing under `table`, if `old` may have kept some of them. */
export function newlyMissing(
  old: TableDescription,
  table: TableDescription,
  header: string,
): ((text: string) => boolean) | undefined {
  const { type } = columnNamed(table, header)!;
  const { losesWords, spelled } = newlyMissingWords(old, table, header);
  if (!losesWords && spelled.size === 0) return undefined;
  return (text) => (losesWords && isMissingWord(text)) || spelled.has(keyText(text, type));
}

/** Whether the column loses `NA` and the like, and the other values that it loses, as keys. */
export function newlyMissingWords(
  old: TableDescription,
  table: TableDescription,
  header: string,
): { losesWords: boolean; spelled: Set<string> } {
  const { type, link } = columnNamed(table, header)!;
  const words = table.settings?.missing;
  const added = words?.filter((word) => !old.settings?.missing?.includes(word)) ?? [];
  const spelled = new Set(added.map((word) => keyText(word.trim(), type)));
  const becomesLink = link !== undefined && columnNamed(old, header)!.link === undefined;
  // An empty list keeps all words.
  return { losesWords: becomesLink && words?.length !== 0, spelled };
}

/**
 * Refuses a held column of text that has only numerals left. It would now be read as numbers or
 * dates, and retyping it needs its file.
 */
export function refuseNumbersAsText(
  table: TableDescription,
  { header, values }: Column,
  uses: Uint32Array,
): void {
  if (!uses.includes(0, 1) || table.settings?.columns?.[header]?.type !== undefined) return;
  const kept = (code: number) => code > 0 && uses[code] > 0;
  const isNumeral = (code: number) => NUMERAL_OR_DATE.test(textAt(values, code));
  if (!uses.some((_, code) => kept(code)) || uses.some((_, code) => kept(code) && !isNumeral(code)))
    return;
  throw missingChangesType(table, header);
}
