/** Commits the tables of a load: first what a definition changes about held ones, then the new rows. */
import {
  columnNamed,
  DEFAULT_BASE,
  type TableDescription,
} from '../../formats/tables/description.js';
import { LINKS_WITHOUT_TARGET } from '../../formats/tables/rdf/link-targets.js';
import { describeTable } from '../../formats/tables/rdf/names.js';
import type { FileToAdd, TablesToAdd } from '../../formats/tables/rdf/plan-rows.js';
import { textOfDescription } from '../../formats/tables/rdf/schema-triples.js';
import type { RowPlan } from '../../formats/tables/rdf/write-rows.js';
import { checkTables, defineTable } from '../../olap/definition/defined-tables.js';
import type { Definition } from '../../olap/definition/schema.js';
import { QuadcubeError } from '../../rdf/errors.js';
import type { Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import type { PlacementChoice } from '../../store/change/place.js';
import type { SnapshotData } from '../../store/snapshot.js';
import type { TensorData } from '../../store/tensor.js';
import { Commit } from '../commit.js';
import type { Engine } from '../engine.js';
import { FragmentQueue } from '../fragment-queue.js';
import type { LoadOptions } from '../load.js';
import { hasDefinition } from './has-definition.js';
import type { TableGroup } from './table-group.js';
import { withTablePrefixes } from './table-prefixes.js';

/** Enough that a value is seldom spelled twice, and few enough that the workers end together. */
const QUADS_PER_FRAGMENT = 1 << 20;

/** What the phases of one load share. */
export interface TableLoad {
  engine: Engine;
  options: LoadOptions;
  graph: Term | undefined;
  warnings: Warning[];
  placementFor(tensor: TensorData, quads: number): PlacementChoice;
}

/** `implied` has the paths of the files that only the definition names. */
export async function addTables(
  load: TableLoad,
  base: SnapshotData,
  groups: TableGroup[],
  definition: Definition | undefined,
  implied: ReadonlySet<string | undefined> = new Set(),
): Promise<SnapshotData> {
  const { engine, options, graph, warnings } = load;
  const { pool } = engine;
  const { signal } = options;
  const tables: TablesToAdd['tables'] = [];
  for (const group of groups) tables.push(await readGroup(load, group, definition, implied));
  const descriptions = tables.map(({ description }) => description);
  if (definition) checkTables(definition, descriptions);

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
    await commit.stage(planned.fragment);
    const quads = await stageRows(load, commit, planned.plans);
    const isEmpty = snapshot.tensor.size === 0;
    ({ snapshot } = await commit.finish(
      isEmpty ? load.placementFor(snapshot.tensor, quads) : undefined,
    ));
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
function roleOf(table: TableDescription): string {
  const columns = table.columns.map((column) => ({ ...column, type: 'string' as const }));
  return textOfDescription({ ...table, columns });
}

async function readGroup(
  { options, warnings }: TableLoad,
  group: TableGroup,
  definition: Definition | undefined,
  implied: ReadonlySet<string | undefined>,
): Promise<TablesToAdd['tables'][number]> {
  const [settings, former] = [group.settings(definition), group.settings(undefined)];
  const read = await group.read(settings);
  warnings.push(...read.warnings);
  const [first] = read.tables;
  const base = definition?.base ?? options.base ?? DEFAULT_BASE;
  const known = group.held?.description ?? describeTable(group.name, base, first.columns);
  const columns = known.columns.map((column) => ({
    ...column,
    type:
      group.held?.types[column.header] ??
      (first ? columnNamed(first, column.header)!.type : column.type),
  }));
  const description = defineTable({ ...known, columns }, definition, read.tables.length > 0);

  const wasReadOtherwise = group.held && JSON.stringify(settings) !== JSON.stringify(former);
  const files: FileToAdd[] = [];
  for (const [i, file] of group.files.entries()) {
    const { name, path } = file.source;
    files.push({ name, table: read.tables[i], isImplied: implied.has(path) });
    if (!wasReadOtherwise) continue;
    files[i].former = await file
      .copy()
      .read(former, group.held!.types)
      .catch((error: unknown) => {
        // What those settings cannot read was never loaded with them.
        if (error instanceof QuadcubeError && ['syntax', 'invalid'].includes(error.code))
          return undefined;
        throw error;
      });
  }
  return { description, files };
}

/** Says how many quads that makes. */
async function stageRows({ engine, options, graph }: TableLoad, commit: Commit, plans: RowPlan[]) {
  const { pool } = engine;
  let quads = 0;
  const fragments = new FragmentQueue(pool.size, (fragment) => {
    quads += fragment.added.columns[0].length;
    return commit.stage(fragment);
  });
  for (const plan of plans) {
    const { rows, columns } = plan.table;
    const step = Math.ceil(QUADS_PER_FRAGMENT / (columns.length + 1));
    for (let from = 0; from < rows; from += step) {
      const range = { plan, from, to: Math.min(rows, from + step), graph };
      await fragments.add(
        pool.run('writeRows', range, { signal: options.signal }),
        (fragment) => fragment,
      );
    }
  }
  await fragments.drain();
  return quads;
}
