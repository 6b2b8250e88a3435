/** What Node works out from the cube, as relations that statements can join with. */
import { list, text, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';

/** Spark takes longer to plan a statement with more rows in its text than to receive them apart. */
const MOST_INLINED = 100;

/** The right side of an IN. */
export async function termSet(terms: Iterable<string>, workspace: Workspace): Promise<Sql> {
  const term = [...new Set(terms)];
  if (term.length > MOST_INLINED) return `(SELECT term FROM ${await workspace.upload({ term })})`;
  // An empty list would make the test NULL, which stays NULL under NOT.
  return list(term.length > 0 ? term : ['']);
}

/** A parenthesised relation of string columns with these names. */
export async function table(
  names: string[],
  rows: (string | number)[][],
  workspace: Workspace,
): Promise<Sql> {
  if (rows.length > MOST_INLINED) {
    const columns = names.map((name, i) => [name, rows.map((row) => String(row[i]))] as const);
    return `(SELECT * FROM ${await workspace.upload(Object.fromEntries(columns))})`;
  }
  if (rows.length === 0)
    return `(SELECT ${names.map((name) => `'' AS ${name}`).join(', ')} LIMIT 0)`;
  const values = rows.map((row) => `(${row.map((value) => text(String(value))).join(', ')})`);
  return `(SELECT * FROM VALUES ${values.join(', ')} AS given(${names.join(', ')}))`;
}

export function unionAll(selects: Sql[]): Sql {
  return selects.map((select) => `(${select})`).join('\nUNION ALL ');
}

export async function hasRows(select: Sql, workspace: Workspace): Promise<boolean> {
  return (await workspace.rows(`SELECT 1 FROM (${select}) LIMIT 1`)).length > 0;
}
