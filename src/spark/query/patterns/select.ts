/** The solution modifiers: https://www.w3.org/TR/sparql11-query/#solutionModifiers */
import type { Select, Variable } from '../../../sparql/algebra/algebra.js';
import type { SortKey } from '../../../sparql/planner/plan.js';
import { orderKeysSql } from '../../expressions/expressions.js';
import type { Sql } from '../../sql/text.js';
import { withOuterValues } from '../bind.js';
import { parametersOf, type Context } from '../context.js';
import { evaluated } from '../evaluate.js';
import {
  column,
  columnsOf,
  distinctOn,
  explained,
  relationOf,
  type Relation,
} from '../relation.js';
import { selectList, table, type Table } from '../table.js';

/** For ORDER BY with LIMIT, each task sets aside memory for that many rows. */
const MOST_ROWS_RANKED = 1_000_000;
const LARGEST_LIMIT = 2 ** 31 - 1;

/** Only the `outermost` has an order that can be seen, and a column for every variable. */
export function translateSelect(select: Select, context: Context, outermost = false): Relation {
  const { distinct, offset, limit } = select;
  const isSliced = offset > 0 || limit !== undefined;
  if (isSliced) context = { ...context, seeds: [] };
  let relation = context.translate(select.input, context);
  if (distinct) relation = withOuterValues(relation, context);
  const keys = (outermost || isSliced ? select.order : []).map(
    ({ expression, descending }): SortKey => {
      const [extended, variable] = evaluated(relation, expression, context);
      relation = extended;
      return { variable, descending };
    },
  );

  const parameters = parametersOf(relation, context);
  const projected = select.variables.filter((variable) => relation.variables.has(variable));
  const kept = [...new Set([...projected, ...parameters])];
  const isDistinctFirst = distinct && keys.every(({ variable }) => kept.includes(variable));
  if (isDistinctFirst) relation = distinctOn(relation, kept);

  // Pages must fit together, so under a slice the other variables break ties.
  const ties =
    isSliced && keys.length > 0
      ? projected.filter((other) => !keys.some(({ variable }) => variable === other))
      : [];
  const sorting = withSortColumns(relation.table, kept, [
    ...keys,
    ...ties.map((variable) => ({ variable, descending: false })),
  ]);
  const rows = distinct && !isDistinctFirst ? firstOfEach(sorting, kept) : sorting.rows;
  const variables = outermost ? select.variables : kept;
  const sliced = slice(
    { ...sorting, rows },
    columnsOf(relation, variables),
    select,
    parameters,
    outermost,
  );

  const certain = kept.filter((variable) => relation.certain.has(variable));
  const result = relationOf(
    sliced,
    variables,
    certain,
    Math.min(relation.estimate.rows, limit ?? Infinity),
  );
  const order = keys.map(({ variable, descending }) =>
    descending ? `DESC(${variable})` : variable,
  );
  return [
    ...(keys.length > 0 ? [{ operator: 'order', detail: order.join(' ') }] : []),
    ...(distinct ? [{ operator: 'distinct', detail: select.variables.join(' ') }] : []),
    ...(isSliced ? [{ operator: 'slice', detail: sliceText(select) }] : []),
  ].reduce((shown, step) => explained(shown, step), { ...result, steps: relation.steps });
}

const sliceText = ({ offset, limit }: Select) =>
  `OFFSET ${offset}${limit === undefined ? '' : ` LIMIT ${limit}`}`;

interface Sorting {
  rows: Table;
  /** With its leading space, or empty. */
  orderBy: Sql;
}

/** As columns, sort keys are computed once for a row and not once for each comparison. */
function withSortColumns(rows: Table, kept: Variable[], keys: SortKey[]): Sorting {
  if (keys.length === 0) return { rows, orderBy: '' };
  const parts = keys.flatMap(({ variable, descending }) =>
    orderKeysSql(column(variable)).map((sql) => ({ sql, descending })),
  );
  const items = selectList([...kept.map(column), ...parts.map(({ sql }, i) => `${sql} AS k${i}`)]);
  return {
    rows: table([rows], (from) => `SELECT ${items} FROM ${from}`),
    orderBy: ` ORDER BY ${parts.map(({ descending }, i) => `k${i}${descending ? ' DESC' : ''}`).join(', ')}`,
  };
}

function partitionBy(variables: Variable[]): Sql {
  return variables.length > 0 ? `PARTITION BY ${variables.map(column).join(', ')}` : '';
}

/** Where repeats may differ in their sort keys, a solution takes the place of its first. */
function firstOfEach({ rows, orderBy }: Sorting, variables: Variable[]): Table {
  const nth = `row_number() OVER (${partitionBy(variables)}${orderBy})`;
  return table(
    [rows],
    (from) => `SELECT * FROM (SELECT *, ${nth} AS nth FROM ${from}) WHERE nth = 1`,
  );
}

/** Each value of the parameters has a slice of its own. That, and what LIMIT cannot do, is done by numbering the rows. */
function slice(
  { rows, orderBy }: Sorting,
  items: Sql,
  { offset, limit }: Select,
  parameters: Variable[],
  outermost: boolean,
): Table {
  if (offset === 0 && limit === undefined)
    return table([rows], (from) => `SELECT ${items} FROM ${from}${orderBy}`);
  const varies = orderBy === '';
  const end = offset + (limit ?? Infinity);
  if (parameters.length === 0 && end <= (varies ? LARGEST_LIMIT : MOST_ROWS_RANKED)) {
    const range = `LIMIT ${limit}${offset > 0 ? ` OFFSET ${offset}` : ''}`;
    return {
      ...table([rows], (from) => `SELECT ${items} FROM ${from}${orderBy} ${range}`),
      varies,
    };
  }
  const place = `count(*) OVER (${partitionBy(parameters)}${orderBy} ROWS UNBOUNDED PRECEDING)`;
  const range = `place > ${offset}${limit === undefined ? '' : ` AND place <= ${end}`}`;
  const sorted = outermost && !varies ? ' ORDER BY place' : '';
  const sql = (from: string) =>
    `SELECT ${items} FROM (SELECT *, ${place} AS place FROM ${from}) WHERE ${range}${sorted}`;
  return { ...table([rows], sql), varies };
}
