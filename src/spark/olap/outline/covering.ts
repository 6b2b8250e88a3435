/** Which cells cover which. */
import { unknownName, wrongParameter } from '../../../olap/refusal.js';
import type { Term } from '../../../rdf/term.js';
import { text, type Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { listSql } from './lookup.js';
import { codeColumns, type CellRow, type Outline } from './outline.js';

/** The cell of this name, and then the others that cover it. */
export async function cellsAbove(
  name: Term,
  { cube, cells }: Outline,
  workspace: Workspace,
): Promise<CellRow[]> {
  const [own] = await workspace.rows<CellRow>(`SELECT * FROM ${cells} WHERE cell = ${text(name)}`);
  if (!own) {
    const nearest = await workspace.rows<CellRow>(
      `SELECT cell FROM ${cells} ORDER BY levenshtein(cell, right(${text(name)}, 256)), cell LIMIT 10`,
    );
    throw wrongParameter(
      'cell',
      unknownName(
        'cell',
        name,
        nearest.map(({ cell }) => cell),
      ),
    );
  }
  const tests = cube.dimensions.map(({ used }, d) => {
    const ancestors = cube.hierarchy.ancestors(used[own[`d${d}`]]);
    return ` AND d${d} IN (${Array.from(ancestors, (member) => used.indexOf(member)).join()})`;
  });
  const others = await workspace.rows<CellRow>(
    `SELECT * FROM ${cells} WHERE cell <> ${text(name)}${tests.join('')} ORDER BY true${codeColumns(cube)}`,
  );
  return [own, ...others];
}

/**
 * Pairs each `cell` of `cells` with the `module` of each row of `holders` that covers it, as a relation.
 * Both have the outline's codes. Only members that some holder has are tried, which keeps the pairs few.
 */
export async function coveringCells(
  cells: Sql,
  holders: string,
  { cube }: Outline,
  workspace: Workspace,
): Promise<Sql> {
  const held = await workspace.rows<{ d: number; code: number }>(
    `SELECT DISTINCT d - 1 AS d, code FROM ${holders}
    LATERAL VIEW posexplode(array(0${codeColumns(cube)})) AS d, code`,
  );
  const views = cube.dimensions.map(({ used }, d) => {
    const codes = new Map(held.flatMap((row) => (row.d === d ? [[used[row.code], row.code]] : [])));
    const above = Array.from(used, (member) =>
      Array.from(cube.hierarchy.ancestors(member)).flatMap((other) => codes.get(other) ?? []),
    );
    const starts = new Uint32Array(used.length + 1);
    above.forEach((own, i) => (starts[i + 1] = starts[i] + own.length));
    const lists = { starts, ids: Uint32Array.from(above.flat()) };
    return `LATERAL VIEW explode(${listSql(lists, `d${d}`)}) AS above${d}`;
  });
  const tests = cube.dimensions.map((_, d) => ` AND above${d} = holders.d${d}`);
  return `(SELECT below.cell, module FROM (SELECT * FROM ${cells} ${views.join(' ')}) below
    JOIN ${holders} holders ON true${tests.join('')})`;
}
