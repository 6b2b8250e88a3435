/** The ways in which an entry can be at several levels of a dimension at once, or at a path's values. */
import { checkBudget } from '../../runtime/budget.js';
import { IdList, mapIds } from '../../runtime/memory/buffers.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { cubeOf, type Cube } from '../cube/cube.js';
import { reach } from '../cube/links.js';
import { pathOf, type Facts, type Route } from '../definition/facts.js';
import { follow } from '../definition/follow.js';
import { keysOf, UNKNOWN_KEY } from '../definition/keys.js';
import { listAt, numberAlike } from '../rows/lists.js';
import { alongRoute, memberColumn } from './columns.js';
import { derived } from './derived.js';
import type { LevelField } from './planning/fields.js';
import { Heading, levelHeading } from './headings.js';
import { factPopulation } from './facts/population.js';

/** Entries that are alike have one code. Way `i` is of code `owners[i]`, and has `ranks[field][i]`. */
export interface Ways {
  codeCount: number;
  owners: Uint32Array;
  ranks: Uint32Array[];
}

/** For each of the levels a member, or 0 where the chain has none. */
type Chain = number[];

/** The fields are of one dimension. `gaps` has for each of them the codes that have no member there. */
export function levelWays(cube: Cube, fields: LevelField[]): Ways & { gaps: number[][] } {
  const { dimension } = fields[0];
  const levels = fields.map(({ level }) => level);
  return derived(cube.snapshot, ['ways', dimension.property, levels], () => {
    const chainsOf = chainsThrough(cube, levels, parallelLevels(cube, fields));
    const headings = fields.map((field) => levelHeading(cube, field));
    const [owners, ...ranks] = [0, ...levels].map(() => new IdList());
    const gaps = levels.map((): number[] => []);
    dimension.used.forEach((member, code) => {
      for (const chain of chainsOf(member)) {
        owners.push(code);
        chain.forEach((own, i) => {
          ranks[i].push(headings[i].rankOf(own));
          if (own === 0) gaps[i].push(code);
        });
      }
    });
    return {
      codeCount: dimension.used.length,
      owners: owners.view(),
      ranks: ranks.map((list) => list.view()),
      gaps,
    };
  });
}

/**
 * What the chains from a member upwards meet at the levels. Levels that no chain has both of, such as
 * week and month, are taken from different chains. A chain that says less than another is left out.
 */
function chainsThrough(
  { hierarchy }: Cube,
  levels: number[],
  areParallel: (a: number, b: number) => boolean,
) {
  const known = new Map<number, Chain[]>();
  const saysLess = (a: Chain, b: Chain) =>
    a !== b && a.every((member, i) => member === 0 || member === b[i]);
  const complete = (a: Chain, b: Chain) =>
    a.every(
      (own, i) =>
        own === b[i] ||
        own === 0 ||
        (b[i] === 0 && b.every((other, j) => other === 0 || a[j] === other || areParallel(i, j))),
    );

  return function chainsOf(member: number): Chain[] {
    let chains = known.get(member);
    if (chains) return chains;
    checkBudget();
    const parents = Array.from(hierarchy.parents.from(member)).filter(
      (parent) => parent !== member,
    );
    const own = levels.map((level) => (hierarchy.isAt(member, level) ? member : 0));
    const above = parents.length > 0 ? parents.flatMap(chainsOf) : [own];
    chains = own.some(Boolean)
      ? above.map((chain) => chain.map((other, i) => own[i] || other))
      : above;
    if (parents.length > 1) {
      const distinct = new Map(chains.map((chain) => [chain.join(), chain]));
      for (const a of distinct.values()) {
        for (const b of a.includes(0) ? [...distinct.values()] : []) {
          const both = complete(a, b) && a.map((other, i) => other || b[i]);
          if (both && !distinct.has(both.join())) distinct.set(both.join(), both);
        }
      }
      const all = [...distinct.values()];
      chains = all.filter(
        (chain) => !chain.includes(0) || !all.some((other) => saysLess(chain, other)),
      );
    }
    known.set(member, chains);
    return chains;
  };
}

/** Two levels are parallel if no member of either rolls up to one of the other. */
function parallelLevels(
  { hierarchy }: Cube,
  fields: LevelField[],
): (a: number, b: number) => boolean {
  if (fields.length < 2) return () => false;
  const reached = fields.map(({ dimension, level }) => {
    const members = dimension.members.filter((member) => hierarchy.isAt(member, level));
    return hierarchy.levelsOf(reach(members, hierarchy.parents));
  });
  const above = reached.map((levels) => fields.map(({ level }) => levels.includes(level)));
  return (a, b) => !above[a][b] && !above[b][a];
}

/** `codes` has one for each fact. */
export function pathWays(
  facts: Facts,
  route: Route,
): Ways & { heading: Heading; codes: Uint32Array } {
  const { snapshot, tables } = facts;
  return derived(snapshot, ['path', route.steps], () => {
    const source = alongRoute(facts, route, 'path');
    const { found, ...ways } = memberColumn(cubeOf(snapshot), source, () =>
      followAll(facts, route),
    );
    const distinct = TupleIndex.of(found).column().filter(Boolean);
    const heading = new Heading(snapshot, distinct, keysOf(snapshot, tables, distinct));
    return { ...ways, ranks: [mapIds(found, (value) => heading.rankOf(value))], heading };
  });
}

/** Way `i` leads to `found[i]`, or to nothing if that is 0. */
function followAll(facts: Facts, route: Route) {
  const { snapshot } = facts;
  const { nodes } = factPopulation(facts);
  const values = follow(snapshot, pathOf(route), nodes);
  const { numbers, firsts } = numberAlike([values], nodes.length);
  const unknown = snapshot.dictionary.find(UNKNOWN_KEY);
  const [owners, found] = [new IdList(), new IdList()];
  firsts.forEach((fact, code) => {
    const before = found.length;
    for (const value of listAt(values, fact)) if (value !== unknown) found.push(value);
    if (found.length === before) found.push(0);
    while (owners.length < found.length) owners.push(code);
  });
  return { codeCount: firsts.length, owners: owners.view(), found: found.view(), codes: numbers };
}
