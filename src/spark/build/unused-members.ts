import { homelessKnowledge } from '../../olap/build/messages.js';
import type { NamedDimension } from '../../olap/build/plan.js';
import { Hierarchy } from '../../olap/cube/hierarchy.js';
import { reach } from '../../olap/cube/links.js';
import type { Term } from '../../rdf/term.js';
import type { Snapshot } from '../../store/snapshot.js';

/**
 * The former members, as ids of `excerpt`, that stay for the sake of a cell's knowledge alone.
 * `coordinates` has such a cell `s` for each member `o` that they use, and one without a member.
 * `properties` are the former dimensions.
 */
export function unusedMembers(
  excerpt: Snapshot,
  coordinates: { s: Term; o: Term | null }[],
  properties: Term[],
  dimensions: NamedDimension[],
): Uint32Array {
  const { dictionary } = excerpt;
  const { levels, parents } = new Hierarchy(excerpt);
  const idsOf = (all: { term: Term }[]) => new Set(all.map(({ term }) => dictionary.find(term)));
  const known = idsOf(dimensions.flatMap((dimension) => dimension.levels));
  const areSame =
    properties.length === dimensions.length &&
    dimensions.every(({ property }) => properties.includes(property));
  const needed = coordinates.flatMap(({ s: cell, o }) => {
    const member = o === null ? 0 : dictionary.find(o);
    if (!areSame || levels.from(member).some((level) => !known.has(level)))
      throw homelessKnowledge(cell);
    return member || [];
  });
  const renewed = idsOf(dimensions.flatMap(({ members }) => members));
  return reach(needed, parents).filter((member) => !renewed.has(member));
}
