/** The syntax of Lucene's classic query parser, as far as the text index can answer it. */
import { checkBudget } from '../../../runtime/budget.js';
import { syntaxError, type QuadcubeError } from '../../../runtime/errors.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { Clauses, TextQuery } from '../../../store/text/text-query.js';
import { phrasesOf, wordsOf } from '../../../store/text/words.js';

type Role = Exclude<keyof Clauses, 'boost'>;

const DEEPEST = 100;
const SPACE = /\s*/y;
const END = '(?![^\\s()"^])';
const CONJUNCTION = new RegExp(`(?:AND|OR|&&|\\|\\|)${END}`, 'y');
/** A sign that stands alone is punctuation, as in "Vienna - Schwechat". */
const MODIFIER = new RegExp(`NOT${END}|[-+!](?!\\s)`, 'y');
const QUOTED = /"(?:[^"\\]|\\[^])*"/y;
const TERM = /(?:[^\s()"^\\]|\\[^])+/y;
const BOOST = /\^\d{1,9}(?:\.\d+)?/y;

const NOT_OFFERED: [RegExp, string][] = [
  [/[?]|^\*|\*(?!$)/, 'the only wildcard is a * at the end of a word'],
  [/~/, 'there is no fuzzy or proximity search'],
  [/:/, 'there are no fields: name a property before the search'],
  [/[[\]{}]/, 'there are no ranges'],
  [/^\/.*\/$/, 'there are no regular expressions'],
];

export function parseSearch(text: string, warn: (warning: Warning) => void): TextQuery {
  return new SearchParser(text, warn).clauses(0);
}

const unescaped = (text: string) =>
  text.replace(/\\(?:u([\da-f]{4})|([^]))/gi, (_, hex: string | undefined, plain: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : plain,
  );

class SearchParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly warn: (warning: Warning) => void,
  ) {}

  /** Up to the end or, inside brackets, the closing one. As in Lucene, AND has no precedence: it makes both neighbours required. */
  clauses(depth: number): Clauses {
    const list: { role: Role; query: TextQuery | undefined }[] = [];
    const conjunctions = new Set<boolean>();
    while (!this.isAtEnd() || list.length === 0) {
      checkBudget();
      const conjunction = list.length > 0 ? this.take(CONJUNCTION) : undefined;
      const isAnd = conjunction === 'AND' || conjunction === '&&';
      if (conjunction) conjunctions.add(isAnd);
      if (isAnd && list.at(-1)!.role === 'optional') list.at(-1)!.role = 'required';
      const modifier = this.take(MODIFIER);
      const isExcluded = modifier !== undefined && modifier !== '+';
      const role = isExcluded ? 'excluded' : modifier || isAnd ? 'required' : 'optional';
      list.push({ role, query: this.boosted(this.operand(depth)) });
    }
    if (depth === 0 && this.at < this.text.length) throw this.error('this ) closes no bracket');

    const clauses: Clauses = { required: [], optional: [], excluded: [] };
    for (const { role, query } of list) if (query) clauses[role].push(query);
    if (conjunctions.size > 1) {
      const problem = 'A search mixes AND and OR, so only the neighbours of AND are required.';
      this.report('ambiguous-search', `${problem} Brackets say what is meant.`);
    }
    if (clauses.required.length + clauses.optional.length === 0) {
      const problem = 'A search, or a bracket in it, has no word to look for, and matches nothing.';
      this.report('empty-search', `${problem} NOT only takes away from what other words find.`);
    }
    return clauses;
  }

  /** Undefined for mere punctuation. */
  private operand(depth: number): TextQuery | undefined {
    const isMissing = this.isAtEnd();
    const start = this.at;
    if (isMissing || this.take(CONJUNCTION) || this.take(MODIFIER))
      throw this.error('a word, a "phrase" or a bracket is missing', start);
    if (this.text[start] === '(') {
      if (depth === DEEPEST) throw this.error(`brackets nest more than ${DEEPEST} deep`);
      this.at++;
      const inner = this.clauses(depth + 1);
      if (this.text[this.at++] !== ')') throw this.error('this bracket is not closed', start);
      return inner;
    }
    if (this.text[start] !== '"') return this.term();
    const quoted = this.take(QUOTED);
    if (!quoted) throw this.error('this quote is not closed');
    const words = wordsOf(unescaped(quoted));
    return words.length > 0 ? { words, isPrefix: false } : undefined;
  }

  /** What punctuation cuts into several words, such as "A320-200", stands for any of them. */
  private term(): TextQuery | undefined {
    const start = this.at;
    const term = this.take(TERM);
    if (!term) throw this.error(`${this.text[start]} cannot stand here`);
    const bare = term.replace(/\\[^]/g, '__');
    for (const [pattern, reason] of NOT_OFFERED) {
      const at = bare.search(pattern);
      if (at >= 0)
        throw this.error(`${reason}. A \\ before ${bare[at]} makes it plain text`, start + at);
    }
    const isPrefix = bare.endsWith('*');
    const text = unescaped(term);
    const phrases = (isPrefix ? [wordsOf(text)] : phrasesOf(text))
      .filter((words) => words.length > 0)
      .map((words) => ({ words, isPrefix }));
    return phrases.length > 1 ? { required: [], optional: phrases, excluded: [] } : phrases[0];
  }

  private boosted(query: TextQuery | undefined): TextQuery | undefined {
    const boost = this.take(BOOST);
    return query && boost ? { ...query, boost: Number(boost.slice(1)) } : query;
  }

  private isAtEnd(): boolean {
    this.skipSpace();
    return this.at >= this.text.length || this.text[this.at] === ')';
  }

  private skipSpace(): void {
    SPACE.lastIndex = this.at;
    if (SPACE.test(this.text)) this.at = SPACE.lastIndex;
  }

  private take(pattern: RegExp): string | undefined {
    this.skipSpace();
    pattern.lastIndex = this.at;
    const token = pattern.exec(this.text)?.[0];
    this.at += token?.length ?? 0;
    return token;
  }

  private report(code: string, message: string): void {
    this.warn({ code, message, count: 1, example: this.text });
  }

  /** Its place is one in the search, so it is only named: an editor would mark that place of the query. */
  private error(problem: string, at = this.at): QuadcubeError {
    const shown = this.text.length > 80 ? `${this.text.slice(0, 80)}…` : this.text;
    const column = [...this.text.slice(0, at)].length + 1;
    return syntaxError(`${problem}.`, `the search ${JSON.stringify(shown)} at column ${column}`);
  }
}
