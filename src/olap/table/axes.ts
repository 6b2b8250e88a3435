import { gather } from '../../runtime/memory/buffers.js';
import type { Dimension } from '../cube/cube.js';
import type { Route } from '../definition/facts.js';
import { Problem, inParameter } from '../definition/refusal.js';
import type { Field, LevelField } from './planning/fields.js';
import { axisOf, type Axis, type Use } from './grouping.js';
import type { TablePlan } from './planning/plan.js';
import { factPopulation, type Population } from './facts/population.js';
import { levelWays, pathWays, type Ways } from './ways.js';

/** Where the entries that a table counts are, on either back end. */
export interface Placing {
  /** Whether they are a defined cube's facts or summaries. */
  areFacts: boolean;
  /** The entries' members, by their places in `dimension.used`. */
  codes(dimension: Dimension): Uint32Array;
  along(route: Route): Ways & { codes: Uint32Array };
}

type Entries = Pick<TablePlan, 'reader' | 'by' | 'where'>;

export function axesOf(plan: Entries, population: Population): Axis[] {
  const { facts } = plan.reader;
  const { units } = population;
  return axesWith(plan, {
    areFacts: facts !== undefined && population === factPopulation(facts).population,
    codes: (dimension) => population.codes(dimension),
    along(route) {
      const ways = pathWays(facts!, route);
      return units ? { ...ways, codes: gather(ways.codes, units) } : ways;
    },
  });
}

/** One for each dimension and each path that the table names, since their entries must hold together. */
export function axesWith(
  { reader, by, where }: Entries,
  placing: Placing,
): (Axis & { field: Field })[] {
  const entries = new Map<unknown, { field: Field; use: Use }[]>();
  for (const entry of [
    ...where.map(({ field, passes }) => ({ field, use: { passes } })),
    ...by.map(({ field }, column) => ({ field, use: { column } })),
  ]) {
    const key =
      'route' in entry.field ? JSON.stringify(entry.field.route.steps) : entry.field.dimension;
    entries.set(key, [...(entries.get(key) ?? []), entry]);
  }

  return [...entries.values()].map((own) => {
    const [{ field: first }] = own;
    if ('route' in first) {
      const ways = placing.along(first.route);
      const uses = own.map(({ use }): [number, Use] => [0, use]);
      return { ...axisOf(ways.codes, ways, uses), field: first };
    }
    const fields = [...new Set(own.map(({ field }) => field as LevelField))].sort(
      (a, b) => a.level - b.level,
    );
    const [ways, codes] = [levelWays(reader.cube, fields), placing.codes(first.dimension)];
    for (const { field } of placing.areFacts ? own : []) {
      const i = fields.indexOf(field as LevelField);
      const isGrouped = by.some((entry) => entry.field === field);
      inParameter(isGrouped ? 'by' : 'where', () => checkReached(fields[i], ways.gaps[i], codes));
    }
    const places = fields.map(({ level }) => level);
    const uses = own.map(({ field, use }): [number, Use] => [
      places.indexOf((field as LevelField).level),
      use,
    ]);
    return { ...axisOf(codes, ways, uses), field: first };
  });
}

/** Building gives a fact a member at every level, so where it has none, a merge has taken that away. */
function checkReached({ name }: LevelField, gaps: number[], codes: Uint32Array): void {
  if (gaps.length === 0) return;
  const lacking = new Set(gaps);
  if (!codes.some((code) => lacking.has(code))) return;
  throw new Problem(
    `A merge or a roll-up has put the level ${name} out of reach. Ask the cube that this one was made of.`,
  );
}
