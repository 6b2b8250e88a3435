/** The columns of the facts, and those that links lead to, each as a path from a fact. */
import { checkBudget } from '../../../runtime/budget.js';
import { gather, newIds } from '../../../runtime/memory/buffers.js';
import { spread, type Profile, type ProfileColumn } from '../profile.js';
import { roleOf, type Role } from './roles.js';

export interface Candidate {
  path: string;
  column: ProfileColumn;
  role: Role;
  /** The link that it lies behind. */
  via?: Candidate;
  /** The column of the facts where its path starts. */
  root: ProfileColumn;
  /** By a code of the root, the code that it leads to. */
  byRoot?: Uint32Array;
  /** How many distinct values the facts lead to. */
  size: number;
  /** Whether a fact can have several values. */
  several: boolean;
}

const LONGEST_PATH = 4;
const MOST_CANDIDATES = 400;

/** Shorter paths come first. */
export function candidatesOf(facts: Profile): Candidate[] {
  const all = facts.columns.map((column): Candidate => ({
    path: column.step,
    column,
    role: roleOf(column, facts),
    root: column,
    size: column.size,
    several: column.most > 1,
  }));
  const headers = new Set(all.map(({ path }) => path));
  for (const via of all) {
    const { link, chains } = via.column;
    if (!link || !chains || via.size < 2 || all.length > MOST_CANDIDATES) continue;
    const way = wayTo(via);
    if (way.length === LONGEST_PATH) continue;
    const target = link.target();
    const rows = via.byRoot ? gather(link.rows, via.byRoot) : link.rows;
    for (const column of target.columns) {
      checkBudget();
      const path = `${via.path}/${column.step}`;
      const returns = way.some((passed) => passed.column.step === column.step);
      if (column.chains && !returns && !headers.has(path))
        all.push(behind(via, path, column, target, rows));
    }
  }
  return all;
}

function behind(
  via: Candidate,
  path: string,
  column: ProfileColumn,
  target: Profile,
  rows: Uint32Array,
): Candidate {
  const byRoot = newIds(rows.length);
  const seen = new Uint8Array(column.size + 1);
  let size = 0;
  for (let code = 1; code < rows.length; code++) {
    if (rows[code] === 0) continue;
    const value = (byRoot[code] = column.codes[rows[code] - 1]);
    if (value !== 0 && seen[value] === 0) size += seen[value] = 1;
  }
  const several = via.several || column.most > 1;
  return { path, column, role: roleOf(column, target), via, root: via.root, byRoot, size, several };
}

/** The links from the facts to it, and itself. */
export const wayTo = (candidate: Candidate): Candidate[] =>
  candidate.via ? [...wayTo(candidate.via), candidate] : [candidate];

export const liesBehind = (far: Candidate, link: Candidate): boolean =>
  far.via !== undefined && (far.via === link || liesBehind(far.via, link));

const coverages = new WeakMap<Candidate, number>();

/** The fraction of the facts that have a value. */
export function coverageOf(candidate: Candidate): number {
  if (!coverages.has(candidate)) {
    const codes = codesOf(candidate, spread(candidate.root.codes.length, 1000));
    coverages.set(candidate, codes.filter(Boolean).length / codes.length);
  }
  return coverages.get(candidate)!;
}

/** Its code for each of these facts, or for all. */
export function codesOf({ root, byRoot }: Candidate, rows?: Uint32Array): Uint32Array {
  const codes = rows ? gather(root.codes, rows) : root.codes;
  return byRoot ? gather(byRoot, codes) : codes;
}

/** Whether it links to a table of days, as a warehouse's facts do in place of having a date. */
export const isCalendarLink = (link: Candidate, candidates: Candidate[]): boolean =>
  /date|day|time|calendar|period/i.test(link.column.name) &&
  candidates.some(({ via, role }) => via === link && (role.date ?? role.timePart === 'year'));
