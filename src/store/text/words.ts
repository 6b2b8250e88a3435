/**
 * What a word is: https://www.unicode.org/reports/tr29/#Word_Boundaries. Letters, digits and underscores
 * hold together, also across the dot of "example.org", the apostrophe of "don't" and the comma of "1,000".
 * In scripts without spaces each character is a word, so that a search finds it wherever it stands.
 */
import { checkBudget } from '../../runtime/budget.js';
import { BEYOND_ASCII, fold } from '../../rdf/fold-text.js';

/** A folded word, and where it is in the text as written. */
export interface PlacedWord {
  word: string;
  start: number;
  end: number;
}

const SCRIPTS = ['Han', 'Hiragana', 'Katakana', 'Thai', 'Lao', 'Khmer', 'Myanmar'];
const SPACELESS = `[[${SCRIPTS.map((name) => `\\p{sc=${name}}`).join('')}\\u30fc\\uff70]&&[\\p{L}\\p{Nl}]]`;
const EXTEND = '[\\p{M}\\u00ad\\u200c\\u200d\\uff9e\\uff9f]';
const LETTER = `[[\\p{L}\\p{Nl}]--${SPACELESS}]`;
const WORD = `${SPACELESS}${EXTEND}*|(?:${[
  `${LETTER}${EXTEND}*(?:[.'\\u2019](?=${LETTER}))?`,
  `\\p{Nd}${EXTEND}*(?:[.,;'\\u2019](?=\\p{Nd}))?`,
  '_',
].join('|')}){1,65536}`;

/** `WORD`, for a text that is all ASCII. */
const ASCII_WORD = /(?:[a-z](?:[.'](?=[a-z]))?|\d(?:[.,;'](?=\d))?|_){1,65536}/gi;
/** A longer text is cut word by word, with checks of the budget. */
const LONGEST_CUT_AT_ONCE = 1 << 14;

// These take milliseconds to make, which only those who search should spend.
let wordPattern: RegExp | undefined;
let spacelessPattern: RegExp | undefined;
let segmenter: Intl.Segmenter | undefined;

export function placedWords(text: string): PlacedWord[] {
  const pattern = BEYOND_ASCII.test(text) ? (wordPattern ??= new RegExp(WORD, 'gv')) : ASCII_WORD;
  const words: PlacedWord[] = [];
  pattern.lastIndex = 0;
  for (let found; (found = pattern.exec(text));) {
    if ((words.length & 0xff) === 0) checkBudget();
    const word = fold(found[0]);
    if (word) words.push({ word, start: found.index, end: pattern.lastIndex });
  }
  return words;
}

export function wordsOf(text: string): string[] {
  if (text.length > LONGEST_CUT_AT_ONCE || BEYOND_ASCII.test(text))
    return placedWords(text).map(({ word }) => word);
  checkBudget();
  return text.toLowerCase().match(ASCII_WORD) ?? [];
}

/**
 * The words of a search, each as a phrase. That is one word long, but in scripts without spaces it has the
 * characters that ICU's dictionary takes for one word, or a row of those that it leaves single, as in a name.
 */
export function phrasesOf(text: string): string[][] {
  const placed = placedWords(text);
  if (!BEYOND_ASCII.test(text) || !(spacelessPattern ??= new RegExp(SPACELESS, 'v')).test(text))
    return placed.map(({ word }) => [word]);
  const segments = (segmenter ??= new Intl.Segmenter('und', { granularity: 'word' })).segment(text);
  const phrases: string[][] = [];
  let [end, wasLone] = [0, false];
  for (const { word, start, end: wordEnd } of placed) {
    if (start >= end) {
      checkBudget();
      const { index, segment } = segments.containing(start)!;
      const isLone = index + segment.length === wordEnd && spacelessPattern.test(word);
      if (!(isLone && wasLone && start === end)) phrases.push([]);
      [end, wasLone] = [index + segment.length, isLone];
    }
    phrases.at(-1)!.push(word);
  }
  return phrases;
}
