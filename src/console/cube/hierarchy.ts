import type { Dimension, Member } from '../api/shapes.js';
import { matches } from '../widgets/matches.js';
import { isOpaque } from './cube-labels.js';

export interface Branch {
  member: Member;
  depth: number;
  parent?: Branch;
  children: Branch[];
}

/** What of a tree is in view. */
export interface TreeState {
  open: Set<string>;
  /** Where the page of each member's children starts, and under `undefined` that of the top members. */
  starts: Map<Branch | undefined, number>;
  /** During a search, the members that fit it and all above them. */
  found?: Set<Branch>;
}

/** The children of one member that are in view at a time. The rest are counted with it, as if it were closed. */
export const PAGE = 60;
const ROWS_AT_FIRST = 32;

/** A dimension as a tree. A member with several parents hangs under the most specific one. */
export class Hierarchy {
  readonly iri: string;
  readonly roots: Branch[] = [];
  /** The levels that have members below them. */
  readonly generalLevels = new Set<string>();
  private readonly branches = new Map<string, Branch>();

  constructor(readonly dimension: Dimension) {
    this.iri = dimension.iri;
    // Members without a name are numbered in the order of their IRIs.
    const placeOf = ({ iri, label }: Member) => (label === undefined && isOpaque(iri) ? iri : '');
    const members = dimension.members.toSorted(
      (a, b) => Number(placeOf(a) > placeOf(b)) - Number(placeOf(a) < placeOf(b)),
    );
    for (const member of members) this.branches.set(member.iri, { member, depth: 0, children: [] });
    // A member has more ancestors than any of its parents, so they are placed before it.
    const ranked = [...this.branches.values()]
      .map((branch) => ({ branch, rank: this.ancestors(branch.member.iri).size }))
      .sort((a, b) => a.rank - b.rank);
    for (const { branch } of ranked) {
      const parents = branch.member.rollsUpTo.flatMap((iri) => this.branches.get(iri) ?? []);
      const [parent] = parents.filter((each) => each !== branch).sort((a, b) => b.depth - a.depth);
      if (parent) Object.assign(branch, { parent, depth: parent.depth + 1 });
      (parent?.children ?? this.roots).push(branch);
      for (const level of parent?.member.levels ?? []) this.generalLevels.add(level);
    }
  }

  /** All that a member rolls up to, itself included. */
  ancestors(member: string): Set<string> {
    const found = new Set([member]);
    for (const iri of found)
      for (const parent of this.branches.get(iri)?.member.rollsUpTo ?? []) found.add(parent);
    return found;
  }

  /** As many whole depths are open as fit in a few rows. */
  firstState(): TreeState {
    const open = new Set<string>();
    let shown = this.roots.length;
    for (let row = this.roots; row.length > 0;) {
      const below = row.flatMap(({ children }) => children);
      shown += below.length;
      if (shown > ROWS_AT_FIRST) break;
      for (const { member } of row) open.add(member.iri);
      row = below;
    }
    return { open, starts: new Map() };
  }

  searched(typed: string, nameOf: (iri: string) => string): TreeState {
    if (typed.trim() === '') return this.firstState();
    const all = [...this.branches.values()];
    const found = new Set(
      all.filter(({ member }) => matches(`${nameOf(member.iri)} ${member.key ?? ''}`, typed)),
    );
    const open = new Set<string>();
    for (const { parent } of found) {
      if (!parent) continue;
      found.add(parent);
      open.add(parent.member.iri);
    }
    return { open, starts: new Map(), found };
  }

  /** Without a parent, of the top members. */
  pageUnder(parent: Branch | undefined, { open, starts, found }: TreeState) {
    const all = !parent ? this.roots : open.has(parent.member.iri) ? parent.children : [];
    const fitting = found ? all.filter((branch) => found.has(branch)) : all;
    const kept = fitting.length > 0 || !parent ? fitting : all;
    const start = starts.get(parent) ?? 0;
    return { branches: kept.slice(start, start + PAGE), start, total: kept.length };
  }

  visible(state: TreeState, parent?: Branch): Branch[] {
    const { branches } = this.pageUnder(parent, state);
    return branches.flatMap((branch) => [branch, ...this.visible(state, branch)]);
  }

  /** The member itself if it is in `shown`, or else the nearest above it that is. */
  nearest(member: string, shown: Set<Branch>): Branch | undefined {
    let branch = this.branches.get(member);
    while (branch && !shown.has(branch)) branch = branch.parent;
    return branch;
  }
}
