/** One page of a cube. Only that page's cells leave the cluster. */
import type { CubeDescription, CubeSelection } from '../../../olap/cube.js';
import { describeOutline, type Page } from '../../../olap/cube/describe.js';
import { iri, iriValue, isIri, type Term } from '../../../rdf/term.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';
import { termSet } from '../tables.js';
import { cellsAbove } from './covering.js';
import { withDerived, type Derivation } from './derivation.js';
import { codeColumns, outlineOf, type CellRow, type Outline } from './outline.js';

const bare = (term: Term) => (isIri(term) ? iriValue(term) : term);

export function describeSparkCube(
  snapshot: SparkSnapshot,
  { offset, limit, cell }: Page & CubeSelection,
  workspace: Workspace,
): Promise<CubeDescription> {
  const page = <Item>(items: Iterable<Item>) => [...items].slice(offset, offset + limit);
  return withDerived(snapshot, workspace, async (derivation) => {
    const outline = await outlineOf(derivation);
    const chosen =
      cell === undefined
        ? undefined
        : await cellsAbove(cell.startsWith('_:') ? cell : iri(cell), outline, workspace);
    const rows = chosen ? page(chosen) : await pageOfCells(outline, { offset, limit }, workspace);
    return {
      offset,
      limit,
      ...describeOutline(outline.cube, ({ members, used }, d) =>
        page(chosen ? new Set(chosen.map((row) => used[row[`d${d}`]])) : members),
      ),
      cellCount: outline.cellCount,
      cells: rows.length > 0 ? await describeCells(rows, outline, derivation) : [],
    };
  });
}

async function pageOfCells(
  { cube, cells, cellCount }: Outline,
  { offset, limit }: Page,
  workspace: Workspace,
): Promise<CellRow[]> {
  const count = Math.min(limit, cellCount - offset);
  if (count <= 0) return [];
  return workspace.rows(
    `SELECT * FROM ${cells} ORDER BY true${codeColumns(cube)} LIMIT ${count} OFFSET ${offset}`,
  );
}

async function describeCells(
  rows: CellRow[],
  { cube }: Outline,
  { snapshot, workspace }: Derivation,
): Promise<CubeDescription['cells']> {
  const modules = rows.flatMap(({ asserted, inferred }) => [asserted, inferred]);
  const counts = await workspace.rows<{ g: Term; quads: number }>(
    `SELECT g, count(*) AS quads FROM ${snapshot.quads()}
    WHERE g IN ${await termSet(modules, workspace)} GROUP BY g`,
  );
  const sizes = new Map(counts.map(({ g, quads }) => [g, quads]));
  const name = (id: number) => bare(cube.term(id));
  return rows.map((row) => ({
    iri: bare(row.cell),
    coordinates: Object.fromEntries(
      cube.dimensions.map(({ property, used }, d) => [name(property), name(used[row[`d${d}`]])]),
    ),
    module: bare(row.asserted),
    quads: sizes.get(row.asserted) ?? 0,
    inferredModule: bare(row.inferred),
    inferredQuads: sizes.get(row.inferred) ?? 0,
  }));
}
