import { checkBudget } from '../../runtime/budget.js';

/** What a search asks of a literal. Its words are folded, as `words.ts` gives them. */
export type TextQuery = Phrase | Clauses;

/** One word, or several in a row. */
export interface Phrase {
  words: string[];
  /** Whether the last word may go on. */
  isPrefix: boolean;
  boost?: number;
}

/** A match has all that is `required` and nothing `excluded`. If nothing is required, it has something `optional`. */
export interface Clauses {
  required: TextQuery[];
  optional: TextQuery[];
  excluded: TextQuery[];
  boost?: number;
}

/** The places among `words` at which the phrase starts. */
export function startsOf(phrase: Phrase, words: string[]): number[] {
  const last = phrase.words.length - 1;
  const starts: number[] = [];
  for (let start = 0; start + last < words.length; start++) {
    if ((start & 0xff) === 0) checkBudget();
    const agrees = (word: string, i: number) =>
      i === last && phrase.isPrefix ? words[start + i].startsWith(word) : words[start + i] === word;
    if (phrase.words.every(agrees)) starts.push(start);
  }
  return starts;
}
