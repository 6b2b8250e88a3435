/** A dimension that follows a link to the parent as far as it goes. */
import { iri } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { findCycle, reach, type Links } from '../cube/links.js';
import { pathOf, predicatesOf, type Route } from '../definition/facts.js';
import { follow, linksFrom } from '../definition/follow.js';
import { wrongDefinition } from '../definition/refusal.js';
import type { DimensionDefinition } from '../definition/schema.js';
import { Members, type Naming, type Placed, type Placing } from './members.js';
import { Doubt, knownAmong, placeFacts, routeAt } from './place-facts.js';

const OBSERVATION = iri('http://purl.org/linked-data/cube#Observation');
/**
 * The most levels of a tree. Every fact gets a member at every level, so a long chain would make
 * members by the million.
 */
export const MOST_LEVELS = 200;

type Tree = Extract<DimensionDefinition, { from: string }>;

const wrongParent = ({ facts, name }: Naming, problem: string) =>
  wrongDefinition(facts.definition, ['dimensions', name, 'parent'], problem);

/** From a fact to its node, and from a node to its parents. */
export function treeRoutes(naming: Naming, { from, parent }: Tree): { start: Route; up: Route } {
  const refusal = (problem: string) => wrongParent(naming, problem);
  const start = toRow(naming, routeAt(naming, ['from'], from));
  if (naming.facts.table && !start.table && !/[:<]/.test(parent)) {
    throw refusal(`"${from}" is no link, so its values have no parents. Name it under "links".`);
  }
  const up = routeAt(naming, ['parent'], parent, start);
  if (start.table && !up.table && !/[:<]/.test(parent)) {
    throw refusal(`"${parent}" is no link, so it leads to no parent. Name it under "links".`);
  }
  return { start, up };
}

export function placeByTree(placing: Placing, dimension: Tree): Placed {
  const { facts, nodes, name } = placing;
  const { snapshot } = facts;
  const term = (id: number) => snapshot.dictionary.term(id);
  const refusal = (problem: string) => wrongParent(placing, problem);
  const { start, up } = treeRoutes(placing, dimension);
  const own = Uint32Array.from(
    knownAmong(placing)(follow(snapshot, pathOf(start), nodes).ids),
  ).filter(Boolean);
  const links = linksFrom(snapshot, pathOf(up), own);
  const cycle = findCycle(own, links);
  if (cycle)
    throw refusal(`The parents run in a circle: ${cycle.map(term).join(' has the parent ')}.`);

  const parentsOf = nearestParents(links);
  const depths = new Map<number, number>();
  const depthOf = (node: number, below = 1): number => {
    if (below > MOST_LEVELS)
      throw refusal(`The tree is more than ${MOST_LEVELS} levels deep at ${term(node)}.`);
    if (!depths.has(node)) {
      depths.set(
        node,
        1 + parentsOf(node).reduce((most, above) => Math.max(most, depthOf(above, below + 1)), 0),
      );
    }
    return depths.get(node)!;
  };
  const height = own.reduce((most, node) => Math.max(most, depthOf(node)), 1);
  if (height > MOST_LEVELS) throw refusal(`The tree is more than ${MOST_LEVELS} levels deep.`);
  const members = Members.chain(Array.from({ length: height }, (_, i) => `level${height - i}`));

  const places = new Map<number, number>();
  /** The node's member or, at a greater depth than its own, the `(unknown)` below that. */
  const memberAt = (node: number | undefined, depth: number): number => {
    if (node === undefined || depth > depthOf(node)) {
      return members.at(height - depth, undefined, depth > 1 ? [memberAt(node, depth - 1)] : []);
    }
    if (!places.has(node)) {
      places.set(
        node,
        members.at(
          height - depth,
          node,
          parentsOf(node).map((above) => memberAt(above, depth - 1)),
        ),
      );
    }
    return places.get(node)!;
  };

  const inner = new Set(links.targets.filter((target, i) => target !== links.sources[i]));
  const totals = new Doubt();
  const coordinates = placeFacts(placing, [start], ({ values: [values], count }) => {
    const above = values.find((node) => inner.has(node));
    if (above !== undefined && facts.class === OBSERVATION) totals.note(count, () => term(above));
    return (values.length > 0 ? values : [undefined]).map((node) => memberAt(node, height));
  });
  totals.report(
    placing,
    'inner-observation',
    `Observations in the dimension "${name}" are of a code that has narrower ones with observations too. If they are totals, a sum counts those twice.`,
  );
  return { members, coordinates };
}

/** The key column of the facts' own table stands for the fact, as in a table of staff and their managers. */
function toRow({ facts: { table } }: Naming, route: Route): Route {
  const key = table?.columns.find(({ header }) => header === table.key);
  const isKey = key && !route.table && predicatesOf(pathOf(route)).join() === iri(key.property);
  return isKey ? { steps: [], table } : route;
}

/** Leaves out the node itself, and a parent that another parent leads to. */
function nearestParents(links: Links): (node: number) => number[] {
  const others = (node: number) => Array.from(links.from(node)).filter((parent) => parent !== node);
  return (node) => {
    checkBudget();
    const parents = others(node);
    if (parents.length < 2) return parents;
    const further = reach(parents.flatMap(others), links);
    return parents.filter((parent) => !further.includes(parent));
  };
}
