import { existsSync } from 'node:fs';
import { mkdtemp, open, rmdir, symlink, unlink } from 'node:fs/promises';
import { join, resolve } from 'node:path';

/**
 * The longest path of a folder that leaves room for a socket's name. A socket's path is cut off
 * without warning at about 100 bytes.
 */
const LONGEST_FOLDER = 80;

/** Calls `use` with a path to the folder that is short enough for a socket in it. */
export async function withShortPath<Result>(
  folder: string,
  use: (short: string) => Promise<Result>,
): Promise<Result> {
  if (Buffer.byteLength(folder) <= LONGEST_FOLDER) return use(folder);
  if (existsSync('/proc/self/fd')) {
    const handle = await open(folder, 'r');
    return use(`/proc/self/fd/${handle.fd}`).finally(() => handle.close());
  }
  const parent = await mkdtemp('/tmp/quadcube-');
  const link = join(parent, 'folder');
  try {
    await symlink(resolve(folder), link);
    return await use(link).finally(() => unlink(link));
  } finally {
    await rmdir(parent);
  }
}
