/** Adds the tables of a load: first what a definition changes about held ones, then the new rows. */
import { roleOf } from '../../../engine/load/tables/add-tables.js';
import { readGroups, type GroupReading } from '../../../engine/load/tables/read-groups.js';
import { hasDefinition } from '../../../engine/load/tables/has-definition.js';
import type { TableGroup } from '../../../engine/load/tables/table-group.js';
import { withTablePrefixes } from '../../../engine/load/tables/table-prefixes.js';
import { storedTables, type TableDescription } from '../../../formats/tables/description.js';
import { targetsOf, type TablesToAdd } from '../../../formats/tables/rdf/plan-rows.js';
import { iri, type Term } from '../../../rdf/term.js';
import type { Warning } from '../../../rdf/warnings.js';
import { instancesOf } from '../../build/facts.js';
import { outlineOf } from '../../build/outline.js';
import { hasRows, table as relation, unionAll } from '../../olap/tables.js';
import { text, type Sql } from '../../sql/text.js';
import { DEFAULT_GRAPH } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';
import type { Draft } from '../draft.js';
import { changeTables } from './change-tables.js';
import { describeTables, QUAD } from './descriptions.js';
import { HELD_ORDER, KEY, keysTakenForMissing, propertyOf, stateKeys } from './link-targets.js';
import { NewRows } from './new-rows.js';

/** What the phases of one load share. */
export interface TableLoad {
  draft: Draft;
  workspace: Workspace;
  /** A named graph. */
  graph: Term | undefined;
  warn: (warning: Warning) => void;
}

const ignore = () => {};

export async function addTables(load: TableLoad, groups: TableGroup[], reading: GroupReading) {
  const { draft, workspace, warn } = load;
  const tables = await readGroups(groups, reading);
  tables.flatMap((table) => table.warnings).forEach(warn);
  const descriptions = tables.map(({ description }) => description);
  const isChanged = groups.some(
    ({ held }, i) => held && roleOf(held.description) !== roleOf(descriptions[i]),
  );
  if (isChanged) {
    const outline = await outlineOf(draft, workspace);
    await draft.change(
      await changeTables(await draft.stored(), outline, descriptions, workspace, ignore),
    );
  }
  const filled = tables.filter(({ files }) => files.length > 0);
  // The links of changed tables may find their targets among the new rows.
  if (filled.length > 0) await addRows(load, filled, isChanged ? ignore : warn);
  if (isChanged) await checkHeldLinks(load);
  const named = withTablePrefixes(draft.prefixes, descriptions);
  named.warnings.forEach(warn);
  draft.prefixes = named.prefixes;
}

const rowsOf = (draft: Draft, table: TableDescription) =>
  `SELECT s FROM (${instancesOf(draft, iri(table.class))})`;

async function addRows(
  load: TableLoad,
  filled: TablesToAdd['tables'],
  warnOfLinks: TableLoad['warn'],
) {
  const { draft, workspace, graph = DEFAULT_GRAPH, warn } = load;
  const outline = await outlineOf(draft, workspace);
  const [descriptions, stored] = [
    filled.map(({ description }) => description),
    storedTables(outline),
  ];
  const tables = [...descriptions, ...stored];
  const inAnyGraph = !load.graph && hasDefinition(outline.data);
  const loading = { source: draft, workspace, graph: inAnyGraph ? undefined : graph, warn };

  const plans = [];
  for (const { description, files } of filled) {
    const isHeld = stored.some(({ name }) => name === description.name);
    const rows = new NewRows(description, targetsOf(description, tables), loading, {
      isHeld,
      files: files.length,
    });
    for (const file of files) {
      const plan = await rows.plan(file);
      if (!plan) continue;
      const view = await workspace.materialize(plan.triples);
      plans.push({ description, view, rows: plan.rows, words: file.table.missingWords ?? [] });
    }
  }
  const mayStateKeys = draft.predicates.has(KEY);
  const { added, removed } = describeTables(outline, descriptions, graph);
  const described = `SELECT * FROM ${await relation(QUAD, added, workspace)}`;
  for (const { view } of plans) await draft.add(`SELECT s, p, o, ${text(graph)} AS g FROM ${view}`);
  await draft.add(described);

  const gone: Sql[] =
    removed.length > 0 ? [`SELECT * FROM ${await relation(QUAD, removed, workspace)}`] : [];
  const arrived = descriptions
    .filter(({ key }) => key !== undefined)
    .map((table) => rowsOf(draft, table));
  if (mayStateKeys && arrived.length > 0) {
    const keys = `SELECT s, p, o, g FROM ${draft.quads([KEY])} SEMI JOIN (${unionAll(arrived)}) USING (s)`;
    if (await hasRows(keys, workspace)) gone.push(keys);
  }
  if (gone.length > 0) await draft.change({ removed: unionAll(gone) });

  for (const plan of plans) {
    for (const [header, target] of targetsOf(plan.description, tables)) {
      const column = { table: plan.description, header, target };
      const links = `SELECT n, o FROM ${plan.view} WHERE p = ${text(propertyOf(column))}`;
      const link = { ...column, links, rows: rowsOf(draft, target) };
      const keys = await stateKeys(link, graph, workspace, warnOfLinks);
      if (keys) await draft.add(keys);
      (await keysTakenForMissing(link, plan, workspace)).forEach(warn);
    }
  }
}

/** Warns of all links without a target that the dataset's tables have. */
async function checkHeldLinks({ draft, workspace, warn }: TableLoad): Promise<void> {
  const tables = storedTables(await outlineOf(draft, workspace));
  for (const table of tables) {
    for (const { header, link, property } of table.columns) {
      const target = tables.find(({ name }) => name === link);
      if (target?.key === undefined) continue;
      const links = `SELECT ${HELD_ORDER} AS n, min(o) AS o FROM ${draft.quads([iri(property)])}
        SEMI JOIN (${rowsOf(draft, table)}) USING (s) GROUP BY s`;
      await stateKeys(
        { table, header, target, links, rows: rowsOf(draft, target) },
        DEFAULT_GRAPH,
        workspace,
        warn,
      );
    }
  }
}
