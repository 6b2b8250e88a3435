/** The phases of a load that follow its RDF documents: its tables, and then its cube. */
import { suggestForSnapshot, suggestForTables } from '../../../engine/jobs/suggest-cube.js';
import type { LoadOptions } from '../../../engine/load/load-options.js';
import { groupFiles } from '../../../engine/load/tables/group-files.js';
import { hasDefinition } from '../../../engine/load/tables/has-definition.js';
import { heldTables } from '../../../engine/load/tables/load-in-phases.js';
import { namedTablesOf } from '../../../engine/load/tables/named-tables.js';
import type { TableFiles } from '../../../engine/load/tables/table-files.js';
import { TableGroup } from '../../../engine/load/tables/table-group.js';
import type { Definition } from '../../../olap/definition/schema.js';
import { iri } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import { buildCube } from '../../build/build-cube.js';
import { outlineOf } from '../../build/outline.js';
import { sampleOf } from '../../load/sample.js';
import { ClusterReading } from '../../load/table-files/cluster-reading.js';
import { addTables, type TableLoad } from '../../load/tables/add-tables.js';
import type { Changed } from '../../warehouse/change.js';
import type { SparkEngine } from '../engine.js';
import type { Documents } from './staged-documents.js';
import { readingsOf } from './table-readings.js';

export interface PhasedLoad extends TableLoad {
  options: LoadOptions;
  engine: SparkEngine;
  tables: TableFiles;
}

export async function loadInPhases(
  load: PhasedLoad,
  { added, removed }: Documents,
): Promise<Changed> {
  const { draft } = load;
  if (removed) await draft.change({ removed: removed.quads, isCheap: true });
  if (added) await draft.add(added.quads, added.counts);
  await loadTablesAndCube(load);
  return draft.finish();
}

async function loadTablesAndCube(load: PhasedLoad): Promise<void> {
  const { draft, options, workspace, warn } = load;
  const definition = await loadTables(load);
  if (options.cube === undefined) {
    if (!draft.predicates.has(iri(qc.definition))) return;
    const { defaultGraphTriples } = await draft.stored();
    if (!options.replace && defaultGraphTriples === draft.base.defaultGraphTriples) return;
  }
  options.onStage?.('cube');
  const cube = await buildCube(draft, definition, workspace, warn);
  if (cube) await draft.build(cube);
}

/** Gives the definition that is to replace a stored one. */
async function loadTables(load: PhasedLoad): Promise<Definition | undefined> {
  const { draft, workspace, options, tables } = load;
  const { given } = tables;
  const files = await readingsOf(tables.files, load.engine, workspace);
  const outline = (await outlineOf(draft, workspace)).data;
  const isCube = hasDefinition(outline);
  const guesses = options.cube === 'auto' && !isCube;
  if (files.length === 0 && !given && !guesses) return undefined;
  const warnings: Warning[] = [];
  if (files.length > 0) options.onStage?.('types');
  const groups = await groupFiles(files, { held: heldTables(outline), given, isCube, warnings });
  warnings.forEach(load.warn);
  if (files.length > 0) options.onStage?.('rows');
  if (guesses) return loadByGuess(load, groups);
  const { definition, implied } = given ?? {};
  await addTables(load, groups, { definition, implied, base: options.base });
  return definition;
}

async function loadByGuess(load: PhasedLoad, groups: TableGroup[]): Promise<Definition> {
  const { draft, workspace, options } = load;
  const [engine, { base }] = [{ pool: load.engine.parsers() }, options];
  const asked = { base, signal: workspace.signal };
  let suggestion;
  if (groups.length > 0 && groups.every(({ held }) => !held)) {
    const samples = groups.map(({ name, files, headers }) => {
      const group = new TableGroup(name);
      for (const file of files)
        group.add(file instanceof ClusterReading ? file.sampled(load.warn) : file, headers!);
      return group;
    });
    suggestion = await suggestForTables(engine, await namedTablesOf(samples), asked);
  } else {
    // The guess must see old and new rows as one table.
    await addTables(load, groups, { base });
    const { snapshot, warnings } = await sampleOf(draft, workspace);
    warnings.forEach(load.warn);
    suggestion = await suggestForSnapshot(engine, snapshot, asked);
    const held = heldTables((await outlineOf(draft, workspace)).data);
    groups = held.map((table) => new TableGroup(table.description.name, table));
  }
  const { definition, warnings } = suggestion;
  warnings.forEach(load.warn);
  await addTables(load, groups, { definition, base });
  return definition;
}
