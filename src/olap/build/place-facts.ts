import { IdList, newIds } from '../../runtime/memory/buffers.js';
import type { Warning } from '../../rdf/warnings.js';
import { countKeys } from '../../runtime/arrays/sort.js';
import { pathOf, type Route } from '../definition/facts.js';
import { follow } from '../definition/follow.js';
import { UNKNOWN_KEY } from '../definition/keys.js';
import { atKey } from '../definition/refusal.js';
import {
  listAt,
  listsOfPairs,
  numberAlike,
  pickLists,
  withoutRepeats,
  type Lists,
} from '../rows/lists.js';
import type { Naming, Placing } from './members.js';

/** The route at a key of the dimension. */
export function routeAt(
  { facts, name, resolve }: Naming,
  key: string[],
  text: string,
  start?: Route,
): Route {
  const { definition } = facts;
  return atKey(definition, ['dimensions', name, ...key], () => resolve(text, start));
}

/** What a member's value can be: any term but the key that stands for none. */
export function knownAmong({ facts }: Placing): (ids: Uint32Array) => number[] {
  const unknown = facts.snapshot.dictionary.find(UNKNOWN_KEY);
  return (ids) => [...new Set(ids)].filter((id) => id !== unknown);
}

export interface Alike {
  /** The values along each route. */
  values: number[][];
  /** One of the facts that have them, and how many do. */
  fact: number;
  count: number;
}

/** Asks `membersOf` once for all facts that have the same values along `routes`, or in lists that stand for one. */
export function placeFacts(
  placing: Placing,
  routes: (Route | Lists)[],
  membersOf: (alike: Alike) => number[],
): Lists {
  const { facts, nodes, weights } = placing;
  const columns = routes.map((route) =>
    'steps' in route ? follow(facts.snapshot, pathOf(route), nodes) : route,
  );
  const { numbers, firsts } = numberAlike(columns, nodes.length);
  const counts = weights ? new Float64Array(firsts.length) : newIds(firsts.length);
  if (counts instanceof Uint32Array) countKeys(numbers, counts);
  else numbers.forEach((number, i) => (counts[number] += weights![i]));
  const known = knownAmong(placing);
  const [owners, members] = [new IdList(), new IdList()];
  firsts.forEach((first, i) => {
    const values = columns.map((column) => known(listAt(column, first)));
    for (const member of membersOf({ values, fact: nodes[first], count: counts[i] })) {
      owners.push(i);
      members.push(member);
    }
  });
  return pickLists(
    withoutRepeats(listsOfPairs(owners.view(), members.view(), firsts.length)),
    numbers,
  );
}

/** Collects one warning, with the first example. */
export class Doubt {
  count = 0;
  example = '';

  note(count: number, example: () => string): void {
    if (this.count === 0) this.example = example();
    this.count += count;
  }

  report({ warn }: Pick<Placing, 'warn'>, code: Warning['code'], message: string): void {
    if (this.count > 0) warn({ code, message, count: this.count, example: this.example });
  }
}
