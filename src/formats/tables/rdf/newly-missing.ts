import { columnNamed, type TableDescription } from '../description.js';
import { keyText } from './key-texts.js';

const isMissingWord = (text: string) => /^(NA|N\/A|NULL|#N\/A)$/.test(text);

/** Tells the values of a column that are missing under `table`, if `old` may have kept some of them. */
export function newlyMissing(
  old: TableDescription,
  table: TableDescription,
  header: string,
): ((text: string) => boolean) | undefined {
  const { type, link } = columnNamed(table, header)!;
  const words = table.settings?.missing;
  if (words?.some((word) => !old.settings?.missing?.includes(word))) {
    const spelled = new Set(words.map((word) => keyText(word, type)));
    return (text) => spelled.has(keyText(text, type));
  }
  const becomesLink = link !== undefined && columnNamed(old, header)!.link === undefined;
  return becomesLink && !words ? isMissingWord : undefined;
}
