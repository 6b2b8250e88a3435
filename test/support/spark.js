/** The Spark back end on the cluster that `test/spark/run.js` has started, or that the variable names. */
import { openSparkDatabase } from '#dist/spark/backend/database.js';
import { Workspace } from '#dist/spark/workspace.js';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after } from 'node:test';

export const SPARK = process.env.QUADCUBE_TEST_SPARK;

const [databases, folders] = [[], []];
after(async () => {
  for (const database of databases) await database.close();
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** It goes after the last test of the file. */
export function sparkFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'quadcube-')));
  return folders.at(-1);
}

/** Closed after the last test of the file. Its warehouse is a new one unless `options` name one. */
export async function sparkDatabase({ spark = SPARK, warehouse = sparkFolder(), ...options } = {}) {
  if (!spark)
    throw new Error('Use "npm run test:spark", or set QUADCUBE_TEST_SPARK to sc://HOST:PORT.');
  const database = await openSparkDatabase({ spark, warehouse, create: true, ...options });
  databases.push(database);
  return database;
}

export async function sparkWorkspace() {
  return new Workspace((await sparkDatabase()).warehouse, new AbortController().signal);
}
