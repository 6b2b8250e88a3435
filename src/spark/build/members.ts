/**
 * The members of all dimensions. The embedded engine finds them, in an excerpt with one fact of each
 * profile and what its values lead to. So it grows with the members, and not with facts or cells.
 */
import type { KeptNames } from '../../olap/build/kept-names.js';
import { MEMBER_OF } from '../../olap/build/levels.js';
import { nameDimension, place, type NamedDimension } from '../../olap/build/plan.js';
import { MOST_LEVELS } from '../../olap/build/tree.js';
import { Facts } from '../../olap/definition/facts.js';
import { keyProperties, LABELS, MOST_LINKED_KEYS } from '../../olap/definition/keys.js';
import type { Definition } from '../../olap/definition/schema.js';
import { listAt } from '../../olap/rows/lists.js';
import { iri, isNode, type Term } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { table } from '../olap/tables.js';
import type { Workspace } from '../workspace.js';
import { firstLegs, type Profile } from './profiles.js';
import type { Leg, Routes } from './routes.js';
import { endsOf, excerptOf, type Source, type Statement } from './source.js';

export interface PlacedDimension extends NamedDimension {
  /** Pairs of a profile's key and a member of the finest level. */
  coordinates: [key: string, member: Term][];
}

/** Gives the function that names the members, since their names depend on the cube that is replaced. */
export async function findMembers(
  source: Source,
  outline: Facts,
  dimensions: (Routes & { profiles: Profile[] })[],
  workspace: Workspace,
  warn: (warning: Warning) => void,
): Promise<(stored: Definition, kept?: KeptNames) => PlacedDimension[]> {
  const linked = await Promise.all(dimensions.map((one) => linksOf(source, one, workspace)));
  const links = linked.flat();
  const names = await namesOf(source, outline, links, workspace);
  const firsts = dimensions.flatMap(({ profiles }) =>
    profiles.map(({ fact }) => ({ s: fact, p: '<urn:quadcube:leg>', o: fact })),
  );
  const excerpt = excerptOf([...links, ...names, ...firsts], source.prefixes);
  const facts = outline.in(excerpt);

  const placed = dimensions.map(({ name, resolve, profiles }) => {
    const nodes = Uint32Array.from(profiles, ({ fact }) => excerpt.dictionary.find(fact));
    const weights = profiles.map(({ count }) => count);
    return place({ facts, nodes, weights, name, resolve, warn });
  });
  return (stored, kept) =>
    dimensions.map(({ name, profiles }, d) => {
      const named = nameDimension(name, placed[d].members, facts, stored, kept);
      const coordinates = profiles.flatMap(({ key }, i) =>
        Array.from(listAt(placed[d].coordinates, i), (member): [string, Term] => [
          key,
          named.members[member].term,
        ]),
      );
      return { ...named, coordinates };
    });
}

const relationOf = async (nodes: Iterable<Term>, workspace: Workspace) =>
  table(
    ['s'],
    Array.from(nodes, (node) => [node]),
    workspace,
  );

/** A statement for each way along each leg. */
async function linksOf(
  source: Source,
  routes: Routes & { profiles: Profile[] },
  workspace: Workspace,
): Promise<Statement[]> {
  const links = new Map<Leg | undefined, Statement[]>();
  firstLegs(routes).forEach((leg, i) => {
    const own = routes.profiles.flatMap(({ fact, values }) =>
      values[i].map((o) => ({ s: fact, p: leg.predicate, o })),
    );
    links.set(leg, own);
  });
  for (const leg of routes.legs.filter(({ after }) => after)) {
    const own: Statement[] = [];
    const seen = new Set(links.get(leg.after)!.map(({ o }) => o));
    let frontier = [...seen];
    // So many rounds show that a tree is too deep.
    for (let left = leg.repeats ? MOST_LEVELS + 1 : 1; left > 0 && frontier.length > 0; left--) {
      const starts = await relationOf(frontier, workspace);
      const ways = await workspace.rows<{ start: Term; node: Term }>(
        `SELECT DISTINCT unit AS start, t AS node FROM ${await endsOf(source, starts, leg.path, workspace)}`,
      );
      frontier = [];
      for (const { start, node } of ways) {
        own.push({ s: start, p: leg.predicate, o: node });
        if (!seen.has(node)) frontier.push(node);
        seen.add(node);
      }
    }
    links.set(leg, own);
  }
  return [...links.values()].flat();
}

/** The labels, keys and declared levels of the nodes that the links end in. */
async function namesOf(
  source: Source,
  { tables }: Facts,
  links: Statement[],
  workspace: Workspace,
) {
  const keys = [...keyProperties(tables), qc.key].map(iri);
  const predicates = [...keys, ...LABELS.map(iri), MEMBER_OF].filter((p) =>
    source.predicates.has(p),
  );
  const rounds: Statement[][] = [];
  while (predicates.length > 0 && rounds.length < MOST_LINKED_KEYS) {
    const nodes = new Set(links.map(({ o }) => o).filter(isNode));
    if (nodes.size === 0) break;
    const found = await workspace.rows<Statement>(`SELECT DISTINCT s, p, o
      FROM ${source.quads(predicates)} SEMI JOIN ${await relationOf(nodes, workspace)} USING (s)`);
    rounds.push(found);
    links = found.filter(({ p }) => keys.includes(p));
  }
  return rounds.flat();
}
