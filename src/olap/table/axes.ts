import { gather } from '../../runtime/memory/buffers.js';
import { Problem, inParameter } from '../definition/refusal.js';
import type { Field, LevelField } from './planning/fields.js';
import { axisOf, type Axis, type Use } from './grouping.js';
import type { TablePlan } from './planning/plan.js';
import { factPopulation, type Population } from './facts/population.js';
import { levelWays, pathWays } from './ways.js';

/** One for each dimension and each path that the table names, since their entries must hold together. */
export function axesOf(
  { reader, by, where }: Pick<TablePlan, 'reader' | 'by' | 'where'>,
  population: Population,
): Axis[] {
  const { cube, facts } = reader;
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
      const ways = pathWays(facts!, first.route);
      const codes = population.units ? gather(ways.codes, population.units) : ways.codes;
      return axisOf(
        codes,
        ways,
        own.map(({ use }) => [0, use]),
      );
    }
    const fields = [...new Set(own.map(({ field }) => field as LevelField))].sort(
      (a, b) => a.level - b.level,
    );
    const [ways, codes] = [levelWays(cube, fields), population.codes(first.dimension)];
    if (facts && population === factPopulation(facts).population) {
      fields.forEach((field, i) => {
        const isGrouped = by.some((entry) => entry.field === field);
        inParameter(isGrouped ? 'by' : 'where', () => checkReached(field, ways.gaps[i], codes));
      });
    }
    const places = fields.map(({ level }) => level);
    return axisOf(
      codes,
      ways,
      own.map(({ field, use }) => [places.indexOf((field as LevelField).level), use]),
    );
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
