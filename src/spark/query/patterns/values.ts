import type { Pattern } from '../../../sparql/algebra/algebra.js';
import { certainVariables } from '../../../sparql/algebra/variables.js';
import { text } from '../../sql/text.js';
import { agreeWithHolders, bind } from '../bind.js';
import type { Context } from '../context.js';
import { column, explained, relationOf, type Relation } from '../relation.js';
import { NULL, table, type Table } from '../table.js';

/** Spark is slow to parse more. */
const MOST_ROWS_INLINE = 1000;

export function translateValues(
  pattern: Extract<Pattern, { type: 'values' }>,
  context: Context,
): Relation {
  const certain = certainVariables(pattern);
  // A parameter is never NULL, so one with an UNDEF starts under another name.
  const variables = pattern.variables.map((variable) =>
    context.parameters.has(variable) && !certain.has(variable)
      ? context.hidden('listed')
      : variable,
  );
  const source = inlineTable(variables.map(column), pattern.rows);
  const listed = agreeWithHolders(
    relationOf(source, variables, certain, pattern.rows.length),
    variables,
    context,
  );
  const bound = pattern.variables.reduce(
    (relation, variable, i) =>
      variable === variables[i]
        ? relation
        : bind(relation, variable, column(variables[i]), false, context),
    listed,
  );
  return explained(bound, { operator: 'values', detail: pattern.variables.join(' ') });
}

export function inlineTable(columns: string[], rows: (string | null)[][]): Table {
  if (columns.length === 0)
    return table([], () => `SELECT '' AS nothing FROM range(${rows.length})`);
  if (rows.length === 0)
    return table(
      [],
      () => `SELECT ${columns.map((name) => `${NULL} AS ${name}`).join(', ')} WHERE false`,
    );
  const tuple = (row: (string | null)[]) =>
    `(${row.map((term) => (term === null ? NULL : text(term))).join(', ')})`;
  const inline = table(
    [],
    () => `SELECT * FROM VALUES ${rows.map(tuple).join(', ')} AS listed(${columns.join(', ')})`,
  );
  if (rows.length <= MOST_ROWS_INLINE) return inline;
  return {
    ...inline,
    upload: Object.fromEntries(columns.map((name, i) => [name, rows.map((row) => row[i])])),
  };
}
