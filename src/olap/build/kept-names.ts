/** A member's IRI gets a hash once another has its key. Where cells hold knowledge, the IRI must stay. */
import { iri, type Term } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import type { Snapshot } from '../../store/snapshot.js';
import { cubeOf } from '../cube/cube.js';
import { metaLinks } from '../cube/meta-graphs.js';

/** The last segment of the IRI of a member that stays, by its level, its node or key, and its parents. */
export type KeptNames = (level: Term, value: Term, parents: Term[]) => string | undefined;

const identityOf = (level: Term, value: Term, parents: Term[]): string =>
  [level, value, ...parents.toSorted()].join(' ');

export function keptNames(snapshot: Snapshot, members: Uint32Array): KeptNames {
  const { hierarchy, term } = cubeOf(snapshot);
  const [nodes, keys] = [qc.node, qc.key].map((property) => metaLinks(snapshot, [iri(property)]));
  const names = new Map<string, string>();
  for (const member of members) {
    const [level] = hierarchy.levels.from(member);
    const [value] = [...nodes.from(member), ...keys.from(member)];
    if (!level || !value) continue;
    const parents = Array.from(hierarchy.parents.from(member), term);
    const name = term(member).slice(term(level).length, -1);
    names.set(identityOf(term(level), term(value), parents), name);
  }
  return (level, value, parents) => names.get(identityOf(level, value, parents));
}
