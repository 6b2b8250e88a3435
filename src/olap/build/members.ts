/** The members of one dimension, as they are found. */
import { hash } from 'node:crypto';
import { isNode, literal, type Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import { checkBudget } from '../../runtime/budget.js';
import type { Facts, Route } from '../definition/facts.js';
import { segment } from '../definition/iris.js';
import { keysOf, labelsOf, localName, textOf, UNKNOWN_KEY } from '../definition/keys.js';
import type { Lists } from '../rows/lists.js';

export interface Level {
  name: string;
  /** Levels by their place, which is after this one's. */
  parents: number[];
}

/** What a member is known by: a term's id, a key that was computed, or nothing. */
export type MemberValue = number | string | undefined;

export interface Member {
  level: number;
  /** Its IRI's last segment. */
  name: string;
  key: Term;
  label: string;
  /** Members by their place, which is before this one's. */
  parents: number[];
  node?: Term;
  position?: number;
}

/** What each kind of dimension is given. */
export interface Placing {
  facts: Facts;
  /** The facts' ids. */
  nodes: Uint32Array;
  /** How many facts each of them stands for, if not just for itself. */
  weights?: number[];
  name: string;
  resolve: (path: string, start?: Route) => Route;
  warn: (warning: Warning) => void;
}

/** What it takes to find a dimension's routes. */
export type Naming = Pick<Placing, 'facts' | 'name' | 'resolve'>;

/** What it gives: for each fact, the members of the finest level that it is at. */
export interface Placed {
  members: Members;
  coordinates: Lists;
}

/** The place of the member `all`, the parent of all that have no other. */
export const ALL = 0;

export class Members {
  /** From the finest to `all`. */
  readonly levels: Level[];
  private readonly found: {
    level: number;
    value: MemberValue;
    parents: number[];
    position?: number;
  }[];
  private readonly places = new Map<string, number>();

  constructor(levels: Level[]) {
    const all = levels.length;
    this.levels = [
      ...levels.map(({ name, parents }) => ({
        name,
        parents: parents.length > 0 ? parents : [all],
      })),
      { name: 'all', parents: [] },
    ];
    this.found = [{ level: all, value: 'all', parents: [] }];
  }

  static chain(names: string[]): Members {
    return new Members(names.map((name, i) => ({ name, parents: [i + 1] })));
  }

  /** The place of the member with this value and these parents, which is added if it is new. */
  at(level: number, value: MemberValue, parents: number[] = [], position?: number): number {
    const own = parents.length > 0 ? [...new Set(parents)].sort((a, b) => a - b) : [ALL];
    const identity = `${level} ${own.join()} ${value}`;
    let place = this.places.get(identity);
    if (place === undefined) {
      checkBudget();
      this.places.set(identity, (place = this.found.length));
      this.found.push({ level, value, parents: own, position });
    }
    return place;
  }

  /**
   * Members that share a key in a level get a hash in their IRIs, unless `keptName` has a name for
   * them, and their parents in their labels.
   */
  finish(
    { snapshot, tables }: Facts,
    keptName?: (member: Member, parents: Member[]) => string | undefined,
  ): Member[] {
    const { dictionary } = snapshot;
    const values = Uint32Array.from(this.found, ({ value }) =>
      typeof value === 'number' ? value : 0,
    );
    const [keys, labels] = [keysOf(snapshot, tables, values), labelsOf(snapshot, values)];
    const members = this.found.map(({ level, value, parents, position }, i): Member => {
      const computed = value === undefined ? UNKNOWN_KEY : literal(String(value));
      const key = values[i] ? dictionary.term(keys[i]) : computed;
      const term = values[i] ? dictionary.term(values[i]) : key;
      const name = value === undefined ? textOf(key) : segment(localName(key));
      const node = isNode(term) ? term : undefined;
      return { level, name, key, label: labels[i] ?? localName(key), parents, node, position };
    });

    const [names, shown] = [tally(members, ({ name }) => name), tally(members, ({ key }) => key)];
    for (const member of members) {
      const parents = member.parents
        .filter((place) => place !== ALL)
        .map((place) => members[place]);
      if (shown(member) > 1 && parents.length > 0) {
        member.label += `, ${parents
          .map(({ label }) => label)
          .sort()
          .join(' & ')}`;
      }
      const kept = keptName?.(
        member,
        member.parents.map((place) => members[place]),
      );
      if (kept !== undefined) member.name = kept;
      if (kept !== undefined || names(member) === 1) continue;
      const identity = [
        member.node ?? member.key,
        ...parents.map(({ level, name }) => `${level}/${name}`).sort(),
      ];
      member.name += `~${hash('sha256', identity.join(' '), 'hex').slice(0, 32)}`;
    }
    return members;
  }
}

/** How many members of a member's level have the same of something. */
function tally(members: Member[], what: (member: Member) => string): (member: Member) => number {
  const counts = new Map<string, number>();
  const keyOf = (member: Member) => `${member.level} ${what(member)}`;
  for (const member of members) counts.set(keyOf(member), (counts.get(keyOf(member)) ?? 0) + 1);
  return (member) => counts.get(keyOf(member))!;
}
