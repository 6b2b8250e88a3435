/** A table's `by` and `where` as SQL. Node follows the hierarchies, and the statement looks each code up. */
import { axesWith } from '../../olap/table/axes.js';
import type { Axis } from '../../olap/table/grouping.js';
import type { TablePlan } from '../../olap/table/planning/plan.js';
import { mapIds, NO_IDS, sequence } from '../../runtime/memory/buffers.js';
import { intArray, listSql } from '../olap/outline/lookup.js';
import { codeColumns } from '../olap/outline/outline.js';
import { whereClause } from '../query/table.js';
import type { Sql } from '../sql/text.js';
import type { SparkReader } from './reader.js';
import type { PathColumn } from './values/path-columns.js';

export interface Placing {
  /** The rows of a relation with codes that pass `where`, with a rank `b0, b1, …` for each entry of `by`. */
  of(entries: Sql): Sql;
  /** Whether that may give a row several times. */
  repeats: boolean;
}

/** `areFacts` says that the entries are a defined cube's facts or summaries. */
export function placingOf(
  plan: Pick<TablePlan, 'by' | 'where'>,
  reader: SparkReader,
  areFacts = false,
): Placing {
  const axes = axesWith(
    { ...plan, reader },
    {
      areFacts,
      codes: (dimension) => reader.units?.codes.get(dimension) ?? NO_IDS,
      along(route) {
        const owners = sequence(reader.pathColumn(route).heading.gap);
        const ranks = [mapIds(owners, (code) => code + 1)];
        return { codeCount: owners.length, owners, ranks, codes: NO_IDS };
      },
    },
  );
  const clauses: Clauses = { items: ['*'], views: [], tests: [] };
  for (const axis of axes) {
    const { field } = axis;
    const code =
      'route' in field
        ? pathCode(reader.pathColumn(field.route), clauses)
        : `d${reader.cube.dimensions.indexOf(field.dimension)}`;
    place(axis, code, clauses);
  }
  const { items, views, tests } = clauses;
  return {
    of: (entries) =>
      `(SELECT ${items.join(', ')} FROM ${entries} ${views.join(' ')}${whereClause(tests)})`,
    repeats: views.length > 0,
  };
}

/** A relation of the cells, with their codes, that are in some row. */
export function chosenCells(plan: Pick<TablePlan, 'by' | 'where'>, reader: SparkReader): Sql {
  const { cube, cells } = reader.outline;
  return `(SELECT DISTINCT cell ${codeColumns(cube)} FROM ${placingOf(plan, reader).of(cells)})`;
}

type Clauses = Record<'items' | 'views' | 'tests', Sql[]>;

/** Gives the name of each element. */
function explode(array: Sql, { views }: Clauses): Sql {
  const name = `each${views.length}`;
  views.push(`LATERAL VIEW explode(${array}) AS ${name}`);
  return name;
}

function pathCode({ name, isList, heading }: PathColumn, clauses: Clauses): Sql {
  const none = heading.gap - 1;
  if (isList) return explode(`coalesce(${name}.code, array(${none}))`, clauses);
  return `coalesce(${name}_code, ${none})`;
}

function place({ ways: { starts, ids }, ranks, filters }: Axis, code: Sql, clauses: Clauses): void {
  const way = starts && explode(listSql({ starts, ids }, code), clauses);
  if (!way && filters) clauses.tests.push(`${intArray(ids)}[${code}] > 0`);
  for (const [column, own] of ranks) {
    const rank = way
      ? `${intArray(own)}[${way} - 1]`
      : `${intArray(mapIds(ids, (only) => only && own[only - 1]))}[${code}]`;
    clauses.items.push(`${rank} AS b${column}`);
  }
}
