/** Arranges the columns that group facts in chains, each from its finest level to its coarsest. */
import { coverageOf, liesBehind, wayTo, type Candidate } from './candidates.js';
import { isUsualLevel, isUsualStep, type Dependencies } from './dependencies.js';
import { KEY_WORD, quoted, wordsOf } from '../names.js';
import { isNumeric } from '../profile.js';
import type { LeaveOut } from './option.js';

/** The most members of a level. More make a table that nobody reads. */
const MOST_MEMBERS = 10_000;
/** The values up to which a column is worth grouping by, even if they hardly repeat. */
const FEW_MEMBERS = 30;
const MOST_COMPARED = 60;
const MOST_LEVELS = 5;
/** Only these are levels where a member has several of them. A book's editors are none. */
const CLASSIFYING = /type|class|categor|subject|topic|theme|genre|group|tag|field/i;

export function findChains(
  candidates: Candidate[],
  facts: number,
  dependencies: Dependencies,
  omit: LeaveOut,
): Candidate[][] {
  const groupings = candidates.filter(({ role }) => role.groups);
  const fitting = groupings.filter((candidate) => {
    const why = isHeading(candidate, candidates) ? HEADING : objection(candidate, facts);
    if (why) omit(candidate, why);
    return !why;
  });
  // A table of countries, with one row for each, has nothing else to be grouped by.
  if (fitting.length === 0)
    return groupings
      .filter(({ via, size }) => !via && size > 0 && size <= 1000)
      .slice(0, 1)
      .map((only) => [only]);

  let left = withoutTwins(fitting.slice(0, MOST_COMPARED), dependencies, omit);
  for (const candidate of fitting.slice(MOST_COMPARED))
    omit(candidate, 'there are enough dimensions');
  const chains: Candidate[][] = [];
  const used: Candidate[] = [];
  for (;;) {
    // What merely describes a member of one dimension starts no other.
    const starts = left.filter(
      (start) => start.column.link || !used.some((level) => liesBehind(start, level)),
    );
    if (starts.length === 0) return chains;
    const best = bestChains(left, dependencies);
    const chain = starts
      .filter((start) => !starts.some((link) => liesBehind(start, link)))
      .map((start) => best.get(start)!)
      .reduce((one, other) => (worth(other) > worth(one) ? other : one));
    chains.push(chain);
    used.push(...chain);
    left = left.filter((candidate) => !chain.includes(candidate));
  }
}

const HEADING = 'it holds what some facts share, and its own columns are used instead';

/**
 * Whether a link leads to a heading, as from order lines to their order: that has the date and the
 * links, and is no dimension itself.
 */
function isHeading(link: Candidate, candidates: Candidate[]): boolean {
  const behind = candidates.filter(({ via }) => via === link);
  return (
    link.size > Math.max(FEW_MEMBERS, link.root.codes.length / 10) &&
    behind.some(({ role }) => role.date) &&
    behind.some(({ column }) => column.link) &&
    !candidates.some(({ via, role }) => !via && role.date)
  );
}

function objection(candidate: Candidate, facts: number): string | undefined {
  const { size, via, column, role } = candidate;
  if (size < 2) return 'the same value throughout';
  if (size > MOST_MEMBERS) return 'too many different values to group by';
  if (column.most > 20) return 'too many values for one fact';
  if (size > Math.max(facts / 2, FEW_MEMBERS)) return 'nearly every fact has its own value';
  if (coverageOf(candidate) < (via ? 0.3 : 0.05)) return 'few facts have a value';
  if (!via) return undefined;
  if (column.most > 1 && !CLASSIFYING.test(column.name)) return 'a member has several values';
  if (role.measure || (isNumeric(column) && !column.link && !role.identifies)) return 'a number';
  if (column.link) return undefined;
  const isName = /name|label|title/i.test(column.name) && size > via.size / 2;
  if (isName || size > 0.8 * via.size) return 'nearly every member has its own value';
  return /^(first|last|given|family|sur) ?name$/.test(wordsOf(column.name).join(' '))
    ? 'a name'
    : undefined;
}

/** Of columns that say the same, the one that reads best stays, and what lies behind it. */
function withoutTwins(all: Candidate[], dependencies: Dependencies, omit: LeaveOut): Candidate[] {
  const [kept, dropped]: Candidate[][] = [[], []];
  for (const candidate of all.toSorted((one, other) => awkwardness(one) - awkwardness(other))) {
    if (dropped.some((link) => liesBehind(candidate, link))) continue;
    const twin = kept.find((other) => dependencies.areTwins(candidate, other));
    if (twin) omit(candidate, `one to one with ${quoted(twin.path)}`);
    (twin ? dropped : kept).push(candidate);
  }
  return all.filter((candidate) => kept.includes(candidate));
}

/** A short path reads best, and then a link, a name, a code and a number. */
function awkwardness(candidate: Candidate): number {
  const { column } = candidate;
  const length = 10 * wayTo(candidate).length;
  if (column.link) return length + (/^(publisher|creator|source)$/.test(column.name) ? 1 : 0);
  if (isNumeric(column)) return length + 4;
  return (
    length + (wordsOf(column.name).some((word) => KEY_WORD.test(word) || word === 'iso') ? 3 : 2)
  );
}

/** For each column, the best chain that starts there. */
function bestChains(all: Candidate[], dependencies: Dependencies): Map<Candidate, Candidate[]> {
  const best = new Map<Candidate, Candidate[]>();
  const coarsestFirst = all.toSorted(
    (one, other) => one.size - other.size || wayTo(other).length - wayTo(one).length,
  );
  for (const fine of coarsestFirst) {
    let above: Candidate[] = [];
    for (const [coarse, chain] of best) {
      const isBetter = worth([fine, ...chain]) > worth([fine, ...above]);
      if (
        isBetter &&
        chain.length < MOST_LEVELS &&
        mayFollow(fine, coarse) &&
        dependencies.determines(fine, coarse)
      )
        above = chain;
    }
    best.set(fine, [fine, ...above]);
  }
  return best;
}

/** A level is worth having if it gathers those below it, and does not leave many without a parent. */
function mayFollow(fine: Candidate, coarse: Candidate): boolean {
  if (coverageOf(coarse) < 0.7 * coverageOf(fine)) return false;

  if (liesBehind(coarse, fine)) return true;
  // Behind a link the tables say what belongs together, so only plain columns of one table are compared.
  if (fine.via && (coarse.via !== fine.via || coarse.column.link || fine.column.link)) return false;
  return coarse.size < (isUsualStep(fine, coarse) ? 1 : 0.8) * fine.size;
}

/** Well-known steps count most, and least a level that has two or three members, or that many facts lack. */
function worth(chain: Candidate[]): number {
  return chain.reduce((sum, level, i) => {
    const isLink = level.column.link !== undefined;
    const own = Math.min(level.size, 8) / 8 + (isUsualLevel(level) ? 1 : 0);
    const step =
      i === 0 ? (isLink ? 4 : 0) : isUsualStep(chain[i - 1], level) ? (isLink ? 12 : 2) : 0;
    return sum + (own + step) * coverageOf(level);
  }, 0);
}
