/** The one statement that groups a population's rows and tallies each group, and the reading of its result. */
import { Problem } from '../../olap/definition/refusal.js';
import type { Sql } from '../sql/text.js';
import { streamRows } from '../stream-rows.js';
import type { Workspace } from '../workspace.js';
import type { Outcome, Tally } from './tallies/tally.js';
import { storedNames, type Column } from './values/column.js';
import type { Part } from './values/limbs.js';

export interface Grouping {
  /** A relation of `unit`, the keys and the tallies' columns. */
  rows: Sql;
  /** Columns that are never NULL, so a result's NULL means "summed over". */
  keys: string[];
  /** For each kind of group, the places in `keys` that it is not summed over. */
  sets: number[][];
  /** Whether a unit may have several rows. It counts once in each group all the same. */
  repeats: boolean;
}

export interface Groups {
  /** For each key, and for each tally, an entry for each group. */
  keys: Part[][];
  outcomes: Outcome[][];
  size: number;
}

/** A tally, and how a problem with it is worded. */
export interface PlacedTally {
  tally: Tally;
  refusal: (problem: string) => Error;
}

/** Some groups at a time. `count` is how many there are, if that is known. */
export async function* tallyGroups(
  grouping: Grouping,
  tallies: PlacedTally[],
  workspace: Workspace,
  count?: number,
): AsyncGenerator<Groups> {
  const sql = groupSql(
    grouping,
    tallies.map(({ tally }) => tally),
  );
  for await (const batch of streamRows(sql, workspace, count)) {
    const columns = batch.names.map((_, i) => Array.from(batch.getChildAt(i) as Iterable<Part>));
    const keys = columns.splice(0, grouping.keys.length);
    const outcomes: Outcome[][] = [];
    for (const { tally, refusal } of tallies) {
      const own = columns.splice(0, tally.aggregates.length);
      const groups = own[0].map((_, row) => own.map((column) => column[row]));
      try {
        outcomes.push(await tally.read(groups));
      } catch (error) {
        throw error instanceof Problem ? refusal(error.message) : error;
      }
    }
    yield { keys, outcomes, size: batch.numRows };
  }
}

function groupSql({ rows, keys, sets, repeats }: Grouping, tallies: Tally[]): Sql {
  const columns = [...new Set(tallies.flatMap((tally) => tally.columns))];
  const windows = new Map(tallies.flatMap((tally) => Object.entries(tally.windows ?? {})));
  const groupBy = (own: number[][], always: string[] = []) => {
    const lists = own.map((set) => [...always, ...set.map((i) => keys[i])].join(', '));
    if (lists.length > 1) return `GROUP BY GROUPING SETS ((${lists.join('), (')}))`;
    return lists[0] && `GROUP BY ${lists[0]}`;
  };
  if (repeats || windows.size > 0) {
    // From here on, a unit has one row in each group that it is in, totals included.
    const carried = ['unit', ...columns.flatMap(storedNames)];
    rows = `(SELECT ${[...keys, ...carried].join(', ')} FROM ${rows} ${groupBy(sets, carried)})`;
    sets = [keys.map((_, i) => i)];
  }
  const partition = keys.length > 0 ? `PARTITION BY ${keys.join(', ')}` : '';
  const overGroups = Array.from(
    windows,
    ([name, sql]) => `, ${sql} OVER (${partition}) AS ${name}`,
  );
  if (windows.size > 0) rows = `(SELECT *${overGroups.join('')} FROM ${rows})`;

  const aggregates =
    tallies.length > 0 ? tallies.flatMap((tally) => tally.aggregates) : ['count(*)'];
  const items = [...keys, ...aggregates.map((sql, i) => `${sql} AS a${i}`)];
  return `SELECT ${items.join(', ')} FROM ${rowForEachValue(rows, keys, columns)} ${groupBy(sets)}`;
}

/** A unit's lists are read side by side, and all that is no list counts in the first of its rows. */
function rowForEachValue(rows: Sql, keys: string[], columns: Column[]): Sql {
  const lists = columns.filter(({ isList }) => isList);
  if (lists.length === 0) return `(SELECT *, 1 AS one FROM ${rows})`;
  const once = (sql: Sql, name = sql) => `IF(place = 0, ${sql}, NULL) AS ${name}`;
  const items = columns.flatMap(({ name, fields, isList }) =>
    fields.map((field) =>
      isList ? `get(${name}, place).${field} AS ${name}_${field}` : once(`${name}_${field}`),
    ),
  );
  const longest = `greatest(1, ${lists.map(({ name }) => `size(${name})`).join(', ')})`;
  return `(SELECT ${[...keys, once('1', 'one'), ...items].join(', ')}
    FROM ${rows} LATERAL VIEW explode(sequence(0, ${longest} - 1)) AS place)`;
}
