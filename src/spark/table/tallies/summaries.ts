/** A rolled-up cube's measures, from what its summaries keep. */
import { measureProperty, partProperty } from '../../../olap/definition/iris.js';
import type { Definition } from '../../../olap/definition/schema.js';
import { cannotCombine } from '../../../olap/summary/read.js';
import { Kind } from '../../../rdf/kind.js';
import type { Term } from '../../../rdf/term.js';
import { doubleOf, integerValue, type NumericValue } from '../../../rdf/value.js';
import type { Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { sumOf, sumSql, type Part } from '../values/limbs.js';
import type { Form, ValueColumn } from '../values/value-columns.js';
import { eachGroup, type Tally } from './tally.js';
import { fieldsOf, FORMS, momentsOutcome, valueTally } from './values.js';

/** The properties of a summary that a measure reads. */
export function storedParts(definition: Definition, name: string): [Term, Form][] {
  const { function: own } = definition.measures[name];
  const result = measureProperty(definition, name);
  if (own === 'count') return [[result, 'numbers']];
  if (own === 'count-distinct') return [[result, 'ranks']];
  if (own !== 'avg' && own !== 'stddev') return [[result, FORMS[own]]];
  const parts = ['count', 'sum', ...(own === 'stddev' ? ['deviations'] : [])];
  return parts.map((part) => [partProperty(definition, name, part), 'numbers']);
}

/** `columns` are those of `storedParts`. */
export function summaryTally(
  definition: Definition,
  name: string,
  columns: ValueColumn[],
  workspace: Workspace,
): Tally {
  const { function: own } = definition.measures[name];
  if (own === 'count') return storedCounts(columns[0]);
  if (own === 'avg' || own === 'stddev') return storedMoments(own, columns);
  if (own !== 'median' && own !== 'count-distinct') return valueTally(own, columns[0], workspace);
  const only = valueTally('max', columns[0], workspace);
  return {
    columns,
    aggregates: [...only.aggregates, 'count(one)'],
    async read(groups) {
      if (groups.some(([, summaries]) => (summaries as number) > 1)) throw cannotCombine(own, name);
      const none = own === 'median' ? undefined : integerValue(0);
      return (await only.read(groups)).map(({ value }) => ({ value: value ?? none }));
    },
  };
}

const sumsOf = (column: ValueColumn): Sql[] =>
  fieldsOf(column).map((limb) => sumSql(column.layout!, limb));

const numberOf = ({ layout }: ValueColumn, sums: Part[]): number =>
  sums[0] === null ? 0 : doubleOf(sumOf(layout!, sums) as NumericValue);

export const storedCounts = (column: ValueColumn): Tally => ({
  columns: [column],
  aggregates: sumsOf(column),
  read: eachGroup((sums) => ({ value: integerValue(numberOf(column, sums)) })),
});

function storedMoments(name: 'avg' | 'stddev', columns: ValueColumn[]): Tally {
  const [counts, sums, deviations] = columns;
  const each = columns.map(sumsOf);
  const spread = name === 'stddev' ? spreadBetween(counts, sums) : undefined;
  return {
    columns,
    windows: spread?.windows,
    aggregates: [...each.flat(), ...(spread ? [spread.aggregate] : [])],
    read: eachGroup(([...parts]) => {
      const [counted, added, within] = each.map(({ length }) => parts.splice(0, length));
      const count = numberOf(counts, counted);
      if (count === 0) return { value: undefined };
      const all = spread ? numberOf(deviations, within) + (parts[0] as number) : 0;
      return momentsOutcome(name, count, sumOf(sums.layout!, added), all);
    }),
  };
}

/**
 * Σ count × (a summary's mean − its group's)². Exact means are subtracted before they are rounded, unless
 * the difference passes 38 digits, where rounding can no longer hide it.
 */
function spreadBetween(counts: ValueColumn, sums: ValueColumn) {
  const { kind, digits, scale } = sums.layout!;
  const [[count], limbs] = [fieldsOf(counts), fieldsOf(sums)];
  const windows = Object.fromEntries([count, ...limbs].map((own) => [`all_${own}`, `sum(${own})`]));
  const base = `1${'0'.repeat(digits)}`;
  const crossed = (type: string, join: (high: Sql, low: Sql) => Sql) =>
    limbs
      .map(
        (limb) =>
          `(CAST(${limb} AS ${type}) * all_${count} - CAST(all_${limb} AS ${type}) * ${count})`,
      )
      .reduceRight(join);
  const rough = crossed('DOUBLE', (high, low) => `(${high} * ${base}D + ${low})`);
  const exact = crossed(
    'DECIMAL(38, 0)',
    (high, low) => `try_add(try_multiply(${high}, ${base}L), ${low})`,
  );
  const distance =
    kind === Kind.Double
      ? `try_divide(${limbs[0]}, ${count}) - try_divide(all_${limbs[0]}, all_${count})`
      : `try_divide(coalesce(double(${exact}), ${rough}), double(${count}) * all_${count} * 1e${scale}D)`;
  return { windows, aggregate: `coalesce(sum(${count} * pow(${distance}, 2)), 0D)` };
}
