/** What tells whether the files are still those that were measured. They may be far too large to read for that. */
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { filesAt } from '../../formats/read/folders.js';
import { listFiles } from '../../spark/load/cluster-files.js';
import { isUri } from '../../spark/connect/paths.js';
import type { Workspace } from '../../spark/workspace.js';
import { UsageError } from '../failure.js';

/** The name, size and time of change of each file on this machine. */
export async function stateOfPaths(sources: string[]): Promise<unknown[]> {
  const states = [];
  for (const source of sources.filter((source) => !isUri(source))) {
    if (source === '-') throw readOnce('Standard input');
    for (const { path, size } of await filesAt(source)) {
      if (size === undefined) throw readOnce(path);
      states.push([resolve(path), size, (await stat(path)).mtimeMs]);
    }
  }
  return states;
}

/** The name and size of each file that the cluster finds at a URI. */
export async function stateOfUris(sources: string[], workspace: Workspace): Promise<string[]> {
  const uris = sources.filter(isUri);
  const files = uris.length > 0 ? await listFiles(uris, workspace) : [];
  return files.map(({ path, size }) => `${path} ${size}`).sort();
}

const readOnce = (name: string) =>
  new UsageError(
    `${name} can be read only once, but each layout loads the data anew. Give a file.`,
  );
