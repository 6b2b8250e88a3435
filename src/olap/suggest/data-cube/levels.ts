/** The levels and hierarchies that QB4OLAP declares above a level of the structure. */
import { gather } from '../../../runtime/memory/buffers.js';
import type { DimensionDefinition } from '../../definition/schema.js';
import type { Guess, Omission } from '../draft.js';
import { NameSet } from '../names.js';
import { spread } from '../profile.js';
import { QB4O, SKOS, type Step, type Triples } from '../rdf/triples.js';
import type { Component } from './components.js';

interface Level {
  id: number;
  name: string;
  path: string;
  members: Uint32Array;
  /** Whether `qb4o:memberOf` tells its members. */
  isListed: boolean;
  /** Its greatest distance from the finest level. */
  height: number;
}

interface Ascent {
  child: number;
  parent: number;
  rollups: number[];
}

const MOST_HIERARCHIES = 16;

/** Also gives the values that belong to no level. */
export function declaredLevels(
  triples: Triples,
  { property, path, values }: Component,
  omitted: Omission[],
): Guess<DimensionDefinition> & { strays: number[] } {
  const names = new NameSet();
  const levelOf = (id: number, path: string, values: Uint32Array): Level => {
    const listed = membersAmong(triples, values, id);
    const isListed = listed.length > 0;
    return {
      id,
      name: names.take(triples.name(id)),
      path,
      members: isListed ? listed : values,
      isListed,
      height: 0,
    };
  };
  const finest = levelOf(property, path, values);
  const levels = new Map([[property, finest]]);
  const chains = new Map<string, Level[]>();
  const edges = new Set<string>();
  const isBelow = (low: number, high: number): boolean =>
    low === high ||
    [...levels.keys()].some((next) => edges.has(`${low} ${next}`) && isBelow(next, high));

  const ascend = (chain: Level[], ascents: Ascent[]): void => {
    const child = chain.at(-1)!;
    let isTop = true;
    for (const { parent, rollups } of ascents.filter((ascent) => ascent.child === child.id)) {
      // Every dimension has its own "all".
      if (
        /^all$/i.test(triples.name(parent)) ||
        isBelow(parent, child.id) ||
        chains.size >= MOST_HIERARCHIES
      )
        continue;
      const step = stepUp(triples, child.members, parent, rollups);
      if (!step) {
        omitted.push({
          name: triples.spell(parent),
          why: `a level to which no member of ${triples.spell(child.id)} leads`,
        });
        continue;
      }
      if (!levels.has(parent))
        levels.set(
          parent,
          levelOf(
            parent,
            `${child.path}/${triples.spellStep(step)}`,
            triples.reach(child.members, step),
          ),
        );
      edges.add(`${child.id} ${parent}`);
      isTop = false;
      ascend([...chain, levels.get(parent)!], ascents);
    }
    if (isTop && chain.length > 1) chains.set(chain.map(({ name }) => name).join(), chain);
  };
  const hierarchies = hierarchiesOf(triples, property);
  for (const hierarchy of hierarchies)
    ascend([finest], ascentsIn(triples, triples.values(hierarchy, `${QB4O}inHierarchy`, true)));
  if (chains.size === 0) ascend([finest], looseAscents(triples));

  for (let round = 0; round < levels.size; round++) {
    for (const chain of chains.values()) {
      chain
        .slice(1)
        .forEach((level, i) => (level.height = Math.max(level.height, chain[i].height + 1)));
    }
  }
  const entries = [...levels.values()]
    .sort((one, other) => one.height - other.height)
    .map(
      ({ id, name, path, isListed }) =>
        [name, isListed ? { path, memberOf: triples.spell(id) } : path] as const,
    );
  const parallel = [...chains.values()].map((chain) => chain.map(({ name }) => name));
  const [dimension = property] = [
    ...triples.values([...hierarchies, property], `${QB4O}inDimension`),
    ...triples.values(hierarchies, `${QB4O}hasHierarchy`, true),
  ];
  const members = new Set(finest.members);
  const ways =
    parallel.length > 1
      ? `${parallel.length} parallel hierarchies`
      : parallel.length === 1
        ? 'one hierarchy'
        : 'nothing';
  return {
    name: triples.name(dimension),
    value: {
      levels: Object.fromEntries(entries),
      ...(parallel.length > 1 && { hierarchies: parallel }),
    },
    why: [`The structure declares the level ${triples.spell(property)}, with ${ways} above it.`],
    strays: triples.sorted(values.filter((value) => !members.has(value))),
  };
}

const membersAmong = (triples: Triples, nodes: Uint32Array, level: number): Uint32Array =>
  triples.having(nodes, { property: triples.id(`${QB4O}memberOf`) }, (end) => end === level);

/** Those that start at the level or, if none does, those that pass through it. */
function hierarchiesOf(triples: Triples, level: number): number[] {
  const through = (link: string) =>
    triples.values(triples.values(level, link, true), `${QB4O}inHierarchy`);
  const all = new Set([
    ...through(`${QB4O}childLevel`),
    ...triples.values(level, `${QB4O}hasLevel`, true),
  ]);
  const above = through(`${QB4O}parentLevel`);
  const starting = [...all].filter((hierarchy) => !above.includes(hierarchy));
  return starting.length > 0 ? starting : [...all];
}

function ascentsIn(triples: Triples, steps: number[]): Ascent[] {
  // Some publishers' steps join nodes that each stand for a level in a hierarchy.
  const levelIn = (node: number) => triples.values(node, `${QB4O}levelComponent`)[0] ?? node;
  const ascents = steps.flatMap((step) => {
    const [[child = step], parents, rollups] = ['childLevel', 'parentLevel', 'rollup'].map((name) =>
      triples.values(step, QB4O + name),
    );
    return parents.map((parent) => ({ child: levelIn(child), parent: levelIn(parent), rollups }));
  });
  return ascents.sort((one, other) =>
    triples.name(one.parent) < triples.name(other.parent) ? -1 : 1,
  );
}

/** Steps that name no hierarchy, and levels that name their own parents, as in the vocabulary's first version. */
function looseAscents(triples: Triples): Ascent[] {
  const parents = triples.tally(`${QB4O}parentLevel`).map(([level]) => level);
  const steps = triples.values(parents, `${QB4O}parentLevel`, true);
  return ascentsIn(
    triples,
    steps.filter((step) => triples.values(step, `${QB4O}inHierarchy`).length === 0),
  );
}

/** The declared roll-up or, where there is none, whatever leads to members of the parent level. */
function stepUp(
  triples: Triples,
  members: Uint32Array,
  parent: number,
  rollups: number[],
): Step | undefined {
  const declared = rollups
    .map((property) => ({ property }))
    .find((step) => triples.reach(members, step).length > 0);
  if (declared) return declared;
  const skos = [
    { property: triples.id(`${SKOS}broader`) },
    { property: triples.id(`${SKOS}narrower`), back: true },
  ];
  const others = triples.sorted(
    triples.propertiesOf(gather(members, spread(members.length, 500))).keys(),
  );
  const isListed =
    triples.reach([parent], { property: triples.id(`${QB4O}memberOf`), back: true }).length > 0;
  if (!isListed) return skos.find((step) => triples.reach(members, step).length > 0);
  return [...skos, ...others.map((property) => ({ property }))].find(
    (step) => membersAmong(triples, triples.reach(members, step), parent).length > 0,
  );
}
