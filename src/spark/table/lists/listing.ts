/** The rows behind a number. They may be many, so the cluster orders them and Node passes them on. */
import { orderKeys } from '../../../olap/table/planning/order.js';
import type { TableRequest } from '../../../olap/table/planning/request.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { orderKeysSql } from '../../expressions/order.js';
import { selectList } from '../../query/table.js';
import type { Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';

export interface Unordered {
  /** A relation that has the variables as `v0, v1, …`. */
  rows: Sql;
  variables: string[];
  sortedBy: string[];
}

export interface Listing {
  variables: string[];
  /** The rows that are shown, in a view that lasts as long as the request. */
  view: string;
  /** Selects the variables from it, in order. */
  sql: Sql;
}

/** The greatest LIMIT and OFFSET that Spark takes, together. */
const MOST_COUNTED = 2 ** 31 - 1;

/** In either direction a missing value comes last. */
export async function ordered(
  { rows, variables, sortedBy }: Unordered,
  { order, offset = 0, limit = Infinity }: TableRequest,
  workspace: Workspace,
): Promise<Listing> {
  const keys = orderKeys([...order, ...sortedBy], variables).flatMap(({ column, descending }) =>
    orderKeysSql(`v${variables.indexOf(column)}`).map((sql) => ({ sql, descending })),
  );
  const items = keys.map(({ sql }, i) => `, ${sql} AS k${i}`);
  const directions = keys.map((key, i) => `, k${i} ${key.descending ? 'DESC' : 'ASC'} NULLS LAST`);
  const orderBy = `ORDER BY true${directions.join('')}`;
  if (offset > MOST_COUNTED) {
    const what = `an "offset" of more than ${MOST_COUNTED} in a list`;
    throw new QuadcubeError('unsupported', `On Spark, ${what} is not supported.`);
  }
  const cut = `${offset + limit > MOST_COUNTED ? '' : `LIMIT ${limit}`}${offset > 0 ? ` OFFSET ${offset}` : ''}`;
  const view = await workspace.materialize(
    `SELECT *${items.join('')} FROM ${rows} ${cut && `${orderBy} ${cut}`}`,
  );
  const columns = selectList(variables.map((_, i) => `v${i}`));
  return { variables, view, sql: `SELECT ${columns} FROM ${view} ${orderBy}` };
}
