/** Runs a regular expression directly where its backtracking is sure to be short, and else so that it can be stopped. */
import { checkBudget } from '../../../runtime/budget.js';
import { callInterruptibly } from '../../../runtime/interruptible.js';

/** The most steps of a direct match, which are some tens of milliseconds. */
const MOST_STEPS = 3e7;
/** A match that may take more is preceded by a check of the budget. */
const UNCHECKED_STEPS = 1e5;

/** A part of a pattern matches at one place of a text of length n in at most `factor` × n^`degree` ways. */
interface Ways {
  factor: number;
  degree: number;
}

const ONE: Ways = { factor: 1, degree: 0 };
const NONE: Ways = { factor: 0, degree: 0 };

const both = (a: Ways, b: Ways): Ways => ({
  factor: a.factor * b.factor,
  degree: a.degree + b.degree,
});
const either = (a: Ways, b: Ways): Ways => ({
  factor: a.factor + b.factor,
  degree: Math.max(a.degree, b.degree),
});

/** An escape, a class, the start of a group, a quantifier, or any other character. */
const TOKEN =
  /\\(?:[puP]\{[^}]*\}|k<\w+>|.)|\[(?:[^\]\\]+|\\.)*\]|\((?:\?(?:<?[=!]|<\w+>|:))?|(?:[?*+]|\{[\d,]+\})\??|[^]/g;

/** An upper bound on the steps of a match. A repeated group has none, as it may match in exponentially many ways. */
function worstCase(source: string): Ways {
  const open: { branches: Ways; branch: Ways }[] = [];
  let [branches, branch, last] = [NONE, ONE, ONE];
  let [atoms, isGroup] = [1, false];
  for (const [token] of source.matchAll(TOKEN)) {
    const [, least, most = least] = /^\{(\d+)(?:,(\d+))?\}/.exec(token) ?? [];
    if (token[0] === '?') last = either(last, ONE);
    else if (least && !isGroup && last === ONE) {
      last = { factor: Number(most) - Number(least) + 1, degree: 0 };
      atoms += Number(most);
    } else if ('*+{'.includes(token[0]))
      last = { factor: isGroup ? Infinity : 1, degree: last.degree + 1 };
    else {
      [branch, last, isGroup] = [both(branch, last), ONE, token === ')'];
      if (token === '|') [branches, branch] = [either(branches, branch), ONE];
      else if (token[0] === '(') {
        open.push({ branches, branch });
        [branches, branch] = [NONE, ONE];
      } else if (isGroup) {
        last = either(branches, branch);
        ({ branches, branch } = open.pop()!);
      } else if (token.startsWith('\\k')) last = { factor: 1, degree: 1 };
      else atoms++;
    }
  }
  // A match is tried at every place.
  return both(either(branches, both(branch, last)), { factor: atoms, degree: 1 });
}

export class Backtracking {
  /** The lengths of the longest texts that are matched directly, and without a check. */
  private readonly direct: number;
  private readonly unchecked: number;

  /** `source` is a valid pattern of JavaScript's, under the `u` flag. */
  constructor(source: string) {
    const { factor, degree } = worstCase(source);
    const longest = (steps: number) => (steps / factor) ** (1 / degree) - 2;
    [this.direct, this.unchecked] = [longest(MOST_STEPS), longest(UNCHECKED_STEPS)];
  }

  test(regex: RegExp, text: string): boolean {
    return this.isShortOn(text) ? regex.test(text) : callInterruptibly(test, regex, text);
  }

  replace(regex: RegExp, text: string, replacement: string): string {
    return this.isShortOn(text)
      ? replace(regex, text, replacement)
      : callInterruptibly(replace, regex, text, replacement);
  }

  /** `regex` is global, and matches no empty text. */
  count(regex: RegExp, text: string): number {
    return callInterruptibly(count, regex, text);
  }

  private isShortOn({ length }: string): boolean {
    if (length <= this.unchecked) return true;
    checkBudget();
    return length <= this.direct;
  }
}

function count(regex: RegExp, text: string): number {
  let matches = 0;
  for (regex.lastIndex = 0; regex.test(text);) matches++;
  return matches;
}

const test = (regex: RegExp, text: string) => regex.test(text);
const replace = (regex: RegExp, text: string, replacement: string) =>
  text.replace(regex, replacement);
