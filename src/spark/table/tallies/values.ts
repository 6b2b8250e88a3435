/** The tallies of values, with the types and the spelling that `olap/tallies/` gives their results. */
import type { MeasureFunction } from '../../../olap/definition/schema.js';
import { nearestDouble } from '../../../rdf/decimal.js';
import { Kind } from '../../../rdf/kind.js';
import { floatingValue, integerValue, valueOf, type Value } from '../../../rdf/value.js';
import { add, divide } from '../../../sparql/functions/arithmetic.js';
import type { Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { storedNames } from '../values/column.js';
import { sumOf, sumSql, unitsOf, type Layout, type Part } from '../values/limbs.js';
import { termsAt, type Form, type ValueColumn } from '../values/value-columns.js';
import { eachGroup, type Outcome, type Tally } from './tally.js';

export const FORMS: Record<MeasureFunction, Form> = {
  count: 'terms',
  'count-distinct': 'terms',
  sum: 'numbers',
  avg: 'numbers',
  stddev: 'numbers',
  min: 'ranks',
  max: 'ranks',
  median: 'ranks',
};

/** Of an even number of values, the least rank past one half is that of the upper middle one. */
const MIDDLES = 'array(0.5D, 0.5000000000001D)';

export const fieldsOf = (column: ValueColumn): Sql[] => storedNames({ ...column, isList: false });

export const countTally = (counted: Sql = 'one', columns: ValueColumn[] = []): Tally => ({
  columns,
  aggregates: [`count(${counted})`],
  read: eachGroup(([count]) => ({ value: integerValue(count as number) })),
});

export function valueTally(
  name: MeasureFunction,
  column: ValueColumn,
  workspace: Workspace,
): Tally {
  const [field] = fieldsOf(column);
  switch (name) {
    case 'count':
      return countTally(field, [column]);
    case 'count-distinct':
      return countTally(`DISTINCT ${field}`, [column]);
    case 'min':
    case 'max':
      return rankTally(`${name}(${field})`, column, workspace);
    case 'median': {
      const middles = `percentile_disc(${MIDDLES}) WITHIN GROUP (ORDER BY ${field})`;
      return rankTally(middles, column, workspace);
    }
    default:
      return momentTally(name, column);
  }
}

/** The aggregate gives a rank, or two whose values are averaged. */
function rankTally(aggregate: Sql, column: ValueColumn, workspace: Workspace): Tally {
  return {
    columns: [column],
    aggregates: [aggregate],
    async read(groups) {
      const ranks = groups.map(([part]) =>
        typeof part === 'number' ? [part] : [...new Set((part ?? []) as number[])],
      );
      const terms = await termsAt(column, ranks.flat(), workspace);
      return ranks.map((own) => {
        const [lower, upper] = own.map((rank): Value | undefined => valueOf(terms.get(rank)!));
        return { value: lower && upper ? divide(add(lower, upper)!, integerValue(2)) : lower };
      });
    },
  };
}

function momentTally(name: 'sum' | 'avg' | 'stddev', column: ValueColumn): Tally {
  const [layout, limbs] = [column.layout!, fieldsOf(column)];
  const sums = limbs.map((limb) => sumSql(layout, limb));
  return {
    columns: [column],
    aggregates: [
      `count(${limbs[0]})`,
      ...sums,
      ...(name === 'stddev' ? spreadSql(layout, limbs) : []),
    ],
    read: eachGroup(([counted, ...rest]) => {
      const [count, own, spread] = [
        counted as number,
        rest.slice(0, sums.length),
        rest.slice(sums.length),
      ];
      if (count === 0) return { value: undefined };
      const deviations = name === 'stddev' ? deviationsOf(layout, count, own, spread) : 0;
      return momentsOutcome(name, count, sumOf(layout, own), deviations);
    }),
  };
}

/** For exact numbers, the sums of the products of their limbs, which make the sum of their squares. */
function spreadSql(layout: Layout, limbs: Sql[]): Sql[] {
  if (layout.kind === Kind.Double) return [`var_pop(${limbs[0]})`];
  const wide = (limb: Sql) => (layout.isShort ? limb : `CAST(${limb} AS DECIMAL(18, 0))`);
  return limbs.flatMap((a) => limbs.map((b) => sumSql(layout, `${wide(a)} * ${wide(b)}`)));
}

/** The sum of the squared distances from the mean. For exact numbers it is rounded only at the end. */
function deviationsOf(layout: Layout, count: number, sums: Part[], spread: Part[]): number {
  const { kind, limbs, scale } = layout;
  if (kind === Kind.Double) return count * (spread[0] as number);
  const rows = sums.map((_, k) =>
    String(unitsOf(layout, spread.slice(k * limbs, (k + 1) * limbs))),
  );
  const units = BigInt(count) * unitsOf(layout, rows) - unitsOf(layout, sums) ** 2n;
  return nearestDouble({ units, scale: 2 * scale }) / count;
}

/** `count` is at least 1. */
export function momentsOutcome(
  name: 'sum' | 'avg' | 'stddev',
  count: number,
  sum: Value,
  deviations: number,
): Outcome {
  if (name === 'sum') return { value: sum };
  const parts = { count: integerValue(count), sum };
  if (name === 'avg') return { value: divide(sum, parts.count), parts };
  const double = (number: number) => floatingValue(Kind.Double, number);
  return {
    value: count > 1 ? double(Math.sqrt(deviations / (count - 1))) : undefined,
    parts: { ...parts, deviations: double(deviations) },
  };
}
