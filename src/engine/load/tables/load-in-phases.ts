/** The phases of a load that follow its RDF documents: its tables, and then its cube. */
import { storedTables } from '../../../formats/tables/description.js';
import type { Definition } from '../../../olap/definition/schema.js';
import { iri } from '../../../rdf/term.js';
import type { Committed } from '../../../store/change/apply.js';
import { differs } from '../../../store/placement/place.js';
import { DEFAULT_GRAPH } from '../../../store/quads/slice.js';
import { Snapshot, type SnapshotData } from '../../../store/snapshot.js';
import { Commit } from '../../write/commit.js';
import { placementFor } from '../finish-load.js';
import { addTables, type TableLoad } from './add-tables.js';
import { FileReading } from './file-reading.js';
import { groupFiles } from './group-files.js';
import { hasDefinition } from './has-definition.js';
import type { TableFiles } from './table-files.js';
import { TableGroup, type Held } from './table-group.js';
import { WORTH_COLLECTING } from '../../pool/reclaimer.js';

/** A dataset with its tables loaded, and the definition that is to replace a stored one. */
interface Defined {
  snapshot: SnapshotData;
  definition?: Definition;
}

/**
 * `before` is the dataset without the load, and `first` with its documents. Ids and shards stay as
 * they are until the end, so that the result can be compared with the start.
 */
export async function loadInPhases(
  load: TableLoad,
  files: TableFiles,
  before: SnapshotData,
  first: SnapshotData,
): Promise<Committed> {
  const { pool, settings } = load.engine;
  const { signal } = load.options;
  let snapshot = await loadTablesAndCube(load, files, before, first);
  const { size } = before.tensor;
  const removed =
    size === 0 ? 0 : await pool.run('countRemoved', before.tensor, { snapshot, signal });
  const choice = placementFor(settings, snapshot.tensor, 0, load.placementKind);
  if (differs(choice, snapshot.tensor))
    ({ snapshot } = await new Commit(pool, snapshot, signal).finish(choice));
  return { snapshot, added: snapshot.tensor.size - size + removed, removed };
}

async function loadTablesAndCube(
  load: TableLoad,
  files: TableFiles,
  before: SnapshotData,
  first: SnapshotData,
): Promise<SnapshotData> {
  const { engine, options, warnings } = load;
  const { snapshot, definition } = await loadTables(load, files, first);
  const defaultTriples = (data: SnapshotData) => new Snapshot(data).tensor.graphSize(DEFAULT_GRAPH);
  const hasGrown = options.replace || defaultTriples(snapshot) !== defaultTriples(before);
  if (options.cube === undefined && !(hasGrown && hasDefinition(snapshot))) return snapshot;

  options.onStage?.('cube');
  const { buildCube } = await import('../../jobs/build-cube.js');
  if (snapshot.tensor.size - before.tensor.size > WORTH_COLLECTING)
    await engine.pool.reclaimer.now();
  const built = await buildCube(engine, snapshot, definition, options.signal);
  warnings.push(...built.warnings);
  return built.snapshot;
}

/** Nothing outside this function holds on to the tables, so that the cube can have their memory. */
async function loadTables(
  load: TableLoad,
  { files, given }: TableFiles,
  snapshot: SnapshotData,
): Promise<Defined> {
  const { engine, options, warnings } = load;
  const readings = files.splice(0).map((file) => new FileReading(engine, file, options.signal));
  const isCube = hasDefinition(snapshot);
  const guesses = options.cube === 'auto' && !isCube;
  if (readings.length === 0 && !given && !guesses) return { snapshot };
  if (readings.length > 0) options.onStage?.('types');
  const groups = await groupFiles(readings, {
    held: heldTables(snapshot),
    given,
    isCube,
    warnings,
  });
  if (guesses) return loadByGuess(load, groups, snapshot);
  const definition = given?.definition;
  return {
    snapshot: await addTables(load, snapshot, groups, { definition, implied: given?.implied }),
    definition,
  };
}

async function loadByGuess(
  load: TableLoad,
  groups: TableGroup[],
  base: SnapshotData,
): Promise<Defined> {
  const { engine, options, warnings } = load;
  const [{ suggestForSnapshot, suggestForTables }, { namedTablesOf }] = await Promise.all([
    import('../../jobs/suggest-cube.js'),
    import('./named-tables.js'),
  ]);
  const areNew = groups.length > 0 && groups.every(({ held }) => !held);
  let snapshot = base;
  if (!areNew) {
    // The guess must see old and new rows as one table.
    snapshot = await addTables(load, base, groups);
    groups = heldTables(snapshot).map((held) => new TableGroup(held.description.name, held));
  }
  const { definition, warnings: doubts } = areNew
    ? await suggestForTables(engine, await namedTablesOf(groups), options)
    : await suggestForSnapshot(engine, snapshot, options);
  warnings.push(...doubts);
  return { snapshot: await addTables(load, snapshot, groups, { definition }), definition };
}

export function heldTables(data: SnapshotData): Held[] {
  const snapshot = new Snapshot(data);
  const hasValues = (property: string) =>
    snapshot.tensor.slice(snapshot.dictionary.find(iri(property))) !== undefined;
  return storedTables(snapshot).map((description) => {
    const filled = description.columns.filter(({ property }) => hasValues(property));
    return {
      description,
      types: Object.fromEntries(filled.map(({ header, type }) => [header, type])),
    };
  });
}
