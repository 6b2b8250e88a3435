/**
 * A folder of an earlier format stays as it is until something is written to it. Then each dataset
 * gets a new checkpoint of the same state beside its old one, and replacing the catalog commits them
 * all. Logs and slices are kept, since their bytes mean what they meant.
 */
import { writeCheckpoint, type Checkpoint } from './checkpoint.js';
import type { Directory } from './files/directory.js';
import { explain } from './files/faults.js';
import { FORMAT } from './format.js';
import { repair, type Findings } from './recover.js';
import { releaseAll, type SharedFiles } from './shared-files.js';

export interface UpgradeContext {
  directory: Directory;
  shared: SharedFiles;
  notify: (message: string) => void;
  /** Replaces the catalog. It takes over the checkpoints, which it is given by dataset. */
  commit: (checkpoints: Map<string, Checkpoint>) => Promise<void>;
}

/** If it fails, the folder has its earlier format still. */
export async function upgrade(findings: Findings, context: UpgradeContext): Promise<void> {
  const { directory, shared } = context;
  const { format } = findings.catalog;
  try {
    context.notify(
      `The data folder ${directory.path} is being upgraded from format ${format} to format ` +
        `${FORMAT}, since it is written to. Earlier versions of Quadcube will no longer open it.`,
    );
  } catch {
    // A listener's fault is no reason to fail the write that waits for the upgrade.
  }
  const checkpoints = new Map<string, Checkpoint>();
  try {
    await repair(directory, findings);
    for (const { entry, stored } of findings.datasets)
      checkpoints.set(entry.name, await writeCheckpoint(shared, stored.snapshot));
    await context.commit(checkpoints);
  } catch (error) {
    for (const { files } of checkpoints.values()) await releaseAll(files);
    throw explain(`Nothing was saved, as the data folder could not be upgraded`, error);
  }
}
