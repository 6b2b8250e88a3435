import { gather, rowsPassing } from '../../runtime/memory/buffers.js';
import { indexOfSorted } from '../../runtime/arrays/search.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ListCache } from './list-cache.js';
import { reach, type Links } from './links.js';
import { metaLinks } from './meta-graphs.js';
import { olap } from './vocabulary.js';

/**
 * The members of all dimensions, their levels and what they roll up to. A member may skip levels
 * (a ragged hierarchy) and have several parents (a non-strict one).
 */
export class Hierarchy {
  readonly parents: Links;
  readonly levels: Links;
  private readonly children: Links;
  private readonly knownAncestors = new ListCache((member) => reach([member], this.parents));

  constructor(snapshot: Snapshot) {
    this.parents = metaLinks(snapshot, [olap.directlyRollsUpTo, olap.rollsUpTo]);
    this.children = this.parents.reversed();
    this.levels = metaLinks(snapshot, [olap.atLevel]);
  }

  /** What the member rolls up to, itself included, ascending. */
  ancestors(member: number): Uint32Array {
    return this.knownAncestors.get(member);
  }

  /** What rolls up to any of the members, those included, ascending. */
  descendants(members: Iterable<number>): Uint32Array {
    return reach(members, this.children);
  }

  /** These members or levels and all that are linked to them in either direction, ascending. */
  connected(starts: Iterable<number>): Uint32Array {
    return reach(starts, this.parents, this.children);
  }

  /** The levels that any of the ascending members is at, with repeats. */
  levelsOf(members: Uint32Array): Uint32Array {
    const { sources, targets } = this.levels;
    const isMember = (row: number) => indexOfSorted(members, sources[row]) >= 0;
    return gather(targets, rowsPassing(sources.length, isMember));
  }

  isAt(member: number, level: number): boolean {
    const { sources, targets } = this.levels;
    let row = this.levels.firstRow(member);
    for (; row < sources.length && sources[row] === member; row++) {
      if (targets[row] === level) return true;
    }
    return false;
  }
}
