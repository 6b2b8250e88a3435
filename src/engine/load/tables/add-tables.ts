/** Commits the tables of a load: first what a definition changes about held ones, then the new rows. */
import type { TableDescription } from '../../../formats/tables/description.js';
import { LINKS_WITHOUT_TARGET } from '../../../formats/tables/rdf/messages.js';
import type { PlannedRows } from '../../../formats/tables/rdf/plan-rows.js';
import { textOfDescription } from '../../../formats/tables/rdf/schema-triples.js';
import type { Definition } from '../../../olap/definition/schema.js';
import type { Term } from '../../../rdf/term.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { PlacementKind } from '../../../store/placement/placement.js';
import type { SnapshotData } from '../../../store/snapshot.js';
import { Commit } from '../../write/commit.js';
import type { Engine } from '../../engine.js';
import { placementFor } from '../finish-load.js';
import type { LoadOptions } from '../load-options.js';
import { hasDefinition } from './has-definition.js';
import { readGroups, type GroupReading } from './read-groups.js';
import type { TableGroup } from './table-group.js';
import { withTablePrefixes } from './table-prefixes.js';

/**
 * The quads that one task writes: enough that a value is seldom spelled twice, and few enough that
 * queries get their turns.
 */
const QUADS_PER_TASK = 1 << 20;

/** What the phases of one load share. */
export interface TableLoad {
  engine: Pick<Engine, 'pool' | 'settings'>;
  options: LoadOptions;
  graph: Term | undefined;
  warnings: Warning[];
  placementKind: PlacementKind;
}

export async function addTables(
  load: TableLoad,
  base: SnapshotData,
  groups: TableGroup[],
  reading: GroupReading = {},
): Promise<SnapshotData> {
  const { engine, options, graph, warnings } = load;
  const { pool } = engine;
  const { signal } = options;
  const tables = await readGroups(groups, { ...reading, base: options.base });
  warnings.push(...tables.flatMap((table) => table.warnings));
  const descriptions = tables.map(({ description }) => description);

  // A failure shows when the code is needed.
  if (options.cube !== undefined) pool.run('warmUpCubes', undefined).catch(() => {});

  let snapshot = base;
  const isChanged = groups.some(
    ({ held }, i) => held && roleOf(held.description) !== roleOf(descriptions[i]),
  );
  if (isChanged) {
    const commit = new Commit(pool, snapshot, signal);
    await commit.stage(await pool.run('changeTables', descriptions, { snapshot, signal }));
    ({ snapshot } = await commit.finish());
  }

  const found: Warning[] = [];
  const filled = tables.filter(({ files }) => files.length > 0);
  if (filled.length > 0) {
    const input = { tables: filled, graph, inAnyGraph: !graph && hasDefinition(snapshot) };
    const planned = await pool.run('planRows', input, { snapshot, signal });
    found.push(...planned.warnings);
    const commit = new Commit(pool, snapshot, signal);
    const quads = await stageRows(load, commit, planned, reading.definition?.facts);
    await commit.stage(planned.fragment);
    const choice = placementFor(engine.settings, snapshot.tensor, quads, load.placementKind);
    ({ snapshot } = await commit.finish(snapshot.tensor.size === 0 ? choice : undefined));
  }
  // The links of changed tables may have found their targets among the new rows.
  warnings.push(...found.filter(({ code }) => !isChanged || code !== LINKS_WITHOUT_TARGET));
  if (isChanged)
    warnings.push(...(await pool.run('checkHeldLinks', undefined, { snapshot, signal })));

  const named = withTablePrefixes(snapshot.prefixes, descriptions);
  warnings.push(...named.warnings);
  return { ...snapshot, prefixes: named.prefixes };
}

/** All of a description but its types, which change only where a column gets its first value. */
export function roleOf(table: TableDescription): string {
  const columns = table.columns.map((column) => ({ ...column, type: 'string' as const }));
  return textOfDescription({ ...table, columns });
}

/** Says how many quads that makes. If `facts` names a table, a cube is built of the commit next. */
async function stageRows(
  { engine, options, graph }: TableLoad,
  commit: Commit,
  { plans, room }: PlannedRows,
  facts: Definition['facts'] | undefined,
) {
  const cellsOf = (rows: number, { table }: (typeof plans)[number]) => rows * table.columns.length;
  const cells = plans.reduce((sum, plan) => sum + cellsOf(plan.table.rows, plan), 0);
  let [quads, written] = [0, 0];
  for (const plan of plans) {
    const { rows, columns } = plan.table;
    const step = Math.ceil(QUADS_PER_TASK / (columns.length + 2));
    for (let from = 0; from < rows; from += step) {
      const range = { plan, from, to: Math.min(rows, from + step), graph };
      options.onStage?.('rows', written / cells);
      written += cellsOf(range.to - from, plan);
      await commit.stageBy(async (growing) => {
        const run = { snapshot: commit.base, signal: options.signal };
        const staged = await engine.pool.run('writeRows', { range, growing, room }, run);
        quads += staged.edit.added.columns[0].length;
        return { ...staged, edit: { ...staged.edit, willMove: plan.description.name === facts } };
      });
    }
  }
  return quads;
}
