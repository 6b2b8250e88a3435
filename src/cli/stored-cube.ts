/** The definition of a dataset's cube. Its schemas are slow to load, so only a dataset with one loads them. */
import type { BackendDataset } from '../database/backend.js';
import { Dataset } from '../database/dataset.js';
import { hasDefinition } from '../engine/load/tables/has-definition.js';
import { readText } from '../formats/read/text/read-text.js';
import type { Definition } from '../olap/definition/schema.js';
import { Snapshot } from '../store/snapshot.js';

export async function definitionOf(dataset: BackendDataset): Promise<Definition | undefined> {
  if (!(dataset instanceof Dataset)) return dataset.definition?.();
  const { snapshot } = dataset;
  if (!hasDefinition(snapshot)) return undefined;
  const { storedDefinition } = await import('../olap/definition/stored.js');
  return storedDefinition(new Snapshot(snapshot));
}

async function definitionIn(path: string): Promise<Definition> {
  const { readDefinition } = await import('../olap/definition/read.js');
  return readDefinition(await readText(path), path);
}

/** `cube` is what `--cube` was given, here and below. */
export async function namesFiles(cube: string): Promise<boolean> {
  if (cube === 'auto') return false;
  const { tables = {} } = await definitionIn(cube);
  return Object.values(tables).some(({ file }) => file !== undefined);
}

/** Whether the dataset has that cube already. Any will do for `auto`. */
export async function hasCube(dataset: BackendDataset, cube: string): Promise<boolean> {
  const stored = await definitionOf(dataset);
  if (!stored || cube === 'auto') return stored !== undefined;
  const wanted = await definitionIn(cube);
  const meaning = ({
    base = stored.base,
    prefixes,
    tables,
    facts,
    dimensions,
    measures,
  }: Definition) =>
    JSON.stringify([
      base,
      { ...stored.prefixes, ...prefixes },
      Object.entries(tables ?? {}).map(([name, table]) => [name, { ...table, file: undefined }]),
      facts,
      dimensions,
      measures,
    ]);
  return meaning(stored) === meaning(wanted);
}
