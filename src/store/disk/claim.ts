/** Whether a folder is ours, and ours alone. Nothing is written to one that is not. */
import { endianness } from 'node:os';
import { QuadcubeError } from '../../runtime/errors.js';
import { CATALOG, NEXT_CATALOG, readCatalog, writeCatalog } from './catalog-file.js';
import { NUMBERED_NAME, type Directory } from './files/directory.js';
import { codeOf, damaged } from './files/faults.js';
import { FORMAT } from './format.js';
import { LOCK_NAME, type Lock } from './files/lock.js';

/** What file systems and file managers put into a folder unasked. `._` starts macOS's attribute files. */
const SYSTEM_NAME = new RegExp(
  String.raw`^(lost\+found|\.DS_Store|\._.+|\.localized|\.Spotlight-V100|\.fseventsd|\.Trashes|` +
    String.raw`\.TemporaryItems|Thumbs\.db|ehthumbs\.db|desktop\.ini|\$RECYCLE\.BIN|` +
    String.raw`System Volume Information|\.directory|\.Trash-\d+|\.snapshot|\.zfs|@eaDir)$`,
  'i',
);

/** Locks a data folder, after making one of a folder that is missing or empty. */
export async function claimForWriting(directory: Directory): Promise<Lock> {
  if (await isDataFolder(directory)) await readCatalog(directory);
  else await directory.files.makeFolder(directory.path);
  return lockAnd(directory, async () => {
    if (!(await isDataFolder(directory)))
      await writeCatalog(directory, { format: FORMAT, datasets: [] });
  });
}

/** Takes no lock, so that it works on a read-only disk. */
export async function checkForReading(directory: Directory): Promise<void> {
  if (!(await isDataFolder(directory))) {
    throw new QuadcubeError('not-found', `There is no data folder at ${directory.path}.`);
  }
  if (await directory.files.isLocked(directory.path)) throw inUse(directory);
}

/** Locks a folder that is missing or empty. */
export async function claimEmpty(directory: Directory): Promise<Lock> {
  const checkEmpty = async () => {
    if ((await contentsOf(directory)).length === 0) return;
    throw new QuadcubeError(
      'conflict',
      `A backup needs an empty folder, and ${directory.path} is not.`,
    );
  };
  await checkEmpty();
  await directory.files.makeFolder(directory.path);
  return lockAnd(directory, checkEmpty);
}

async function lockAnd(directory: Directory, next: () => Promise<void>): Promise<Lock> {
  const lock = await directory.files.lock(directory.path);
  if (!lock) throw inUse(directory);
  try {
    await next();
    return lock;
  } catch (error) {
    await lock.release();
    throw error;
  }
}

/** False if it is missing or empty. Throws if it is anything else. */
async function isDataFolder(directory: Directory): Promise<boolean> {
  if (endianness() !== 'LE') {
    throw new QuadcubeError('unsupported', 'Data folders need a little-endian processor.');
  }
  const names = await contentsOf(directory);
  if (names.includes(CATALOG)) return true;
  if (names.length === 0) return false;
  if (names.every((name) => NUMBERED_NAME.test(name))) {
    throw damaged(CATALOG, 'is missing, as it is from a backup that was not finished');
  }
  throw new QuadcubeError(
    'invalid',
    `${directory.path} is not a Quadcube data folder: it has no ${CATALOG}, and is not empty. ` +
      'Nothing was altered. Choose a new or empty folder.',
  );
}

/** Apart from what the system has put there, or a first opening that was cut off. */
async function contentsOf(directory: Directory): Promise<string[]> {
  try {
    const names = await directory.list();
    return names.filter(
      (name) => name !== NEXT_CATALOG && !SYSTEM_NAME.test(name) && !LOCK_NAME.test(name),
    );
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}

function inUse({ path }: Directory): QuadcubeError {
  return new QuadcubeError('conflict', `The data folder ${path} is in use by another Quadcube.`);
}
