import { checkCreatable } from '../../engine/catalog.js';
import { checkWrite, type CreateOptions } from '../../engine/write/write-options.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { isDataset, versionOf, type SparkEngine } from './engine.js';

/** Makes a dataset of a job's result. `workspace` is the job's, which owns the result's new tables. */
export async function commitResult(
  engine: SparkEngine,
  workspace: Workspace,
  name: string,
  result: SparkSnapshot,
  options: CreateOptions,
): Promise<void> {
  await workspace.commit(name, result, () => {
    checkCreatable(name, isDataset(engine, name), options.replace ?? false);
    checkWrite(name, options, versionOf(engine, name));
  });
}
