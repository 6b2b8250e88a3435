import { mkdir, open, readdir, rename, unlink } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { codeOf } from './faults.js';
import { isLocked, lockFolder, type Lock } from './lock.js';

/** Reads and writes may be short, and return how many bytes they moved. */
export interface OpenFile {
  read(into: Uint8Array, position: number): Promise<number>;
  write(bytes: Uint8Array, position: number): Promise<number>;
  size(): Promise<number>;
  truncate(size: number): Promise<void>;
  sync(): Promise<void>;
  close(): Promise<void>;
}

/** `create` fails if the file exists. */
export type OpenMode = 'read' | 'update' | 'create';

/**
 * All that a data folder asks of the operating system, so that tests can make any of it fail.
 * A file's bytes are durable only after its `sync`, and its name only after `syncFolder`.
 */
export interface FileLayer {
  open(path: string, mode: OpenMode): Promise<OpenFile>;
  rename(from: string, to: string): Promise<void>;
  remove(path: string): Promise<void>;
  list(folder: string): Promise<string[]>;
  /** Durably, with any missing parents. The folder may exist. */
  makeFolder(folder: string): Promise<void>;
  syncFolder(folder: string): Promise<void>;
  /** Undefined if someone else holds the lock. */
  lock(folder: string): Promise<Lock | undefined>;
  isLocked(folder: string): Promise<boolean>;
}

const FLAGS = { read: 'r', update: 'r+', create: 'wx+' };

export const SYSTEM_FILES: FileLayer = {
  async open(path, mode) {
    const handle = await open(path, FLAGS[mode]);
    return {
      read: async (into, at) => (await handle.read(into, 0, into.length, at)).bytesRead,
      write: async (bytes, at) => (await handle.write(bytes, 0, bytes.length, at)).bytesWritten,
      size: async () => (await handle.stat()).size,
      truncate: (size) => handle.truncate(size),
      sync: () => handle.datasync(),
      close: () => handle.close(),
    };
  },
  rename,
  remove: unlink,
  list: (folder) => readdir(folder),
  makeFolder,
  syncFolder,
  lock: lockFolder,
  isLocked,
};

async function makeFolder(folder: string): Promise<void> {
  let made = resolve(folder);
  const outermost = (await mkdir(made, { recursive: true })) ?? made;
  for (; made.length >= outermost.length && made !== dirname(made); made = dirname(made)) {
    await syncFolder(dirname(made)).catch((error: unknown) => {
      // A parent that we may not read or change is the administrator's, as around a mount point.
      if (!['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error))) throw error;
    });
  }
}

async function syncFolder(folder: string): Promise<void> {
  // Windows offers no way to sync a folder.
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  try {
    await handle.sync();
  } catch (error) {
    // Nor do some file systems, which say so with these codes.
    if (!['EINVAL', 'ENOTSUP'].includes(codeOf(error))) throw error;
  } finally {
    await handle.close();
  }
}
