/**
 * A folder is locked by listening on a socket inside it. The kernel stops answering the moment its
 * owner dies, so no process id or clock is involved, and containers that share the folder see it too.
 *
 * Each contender listens under a name of its own, and only then tries the others' sockets. Of two
 * contenders at least one therefore finds the other. Both may, so the losers try again.
 */
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, readdir, realpath, rm, stat } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { codeOf, ignore } from './faults.js';
import { withShortPath } from './short-path.js';

export interface Lock {
  /** Set if the lock protects less than it should. */
  notice?: string;
  /** Removes what killed owners left behind. */
  sweep(): Promise<void>;
  release(): Promise<void>;
}

export const LOCK_NAME = /^lock-[0-9a-f]{12}$/;

const ATTEMPTS = 4;
const NO_SOCKETS_HERE = ['ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EPERM', 'EINVAL'];

export async function lockFolder(folder: string): Promise<Lock | undefined> {
  if (process.platform === 'win32') return lockByPipe(await pipeOf(folder));
  try {
    return await contend(folder);
  } catch (error) {
    if (!NO_SOCKETS_HERE.includes(codeOf(error))) throw error;
  }
  if (await anyAnswers(folder, await socketsIn(folder))) return undefined;
  const standIn = await standInFor(folder);
  await mkdir(standIn, { recursive: true });
  const lock = await contend(standIn);
  const notice =
    `The data folder's file system cannot hold a lock, so it is kept in ${standIn}. ` +
    'A process in another container will not see it.';
  return lock && { ...lock, notice };
}

export async function isLocked(folder: string): Promise<boolean> {
  if (process.platform === 'win32') return answers(await pipeOf(folder));
  for (const place of [folder, await standInFor(folder)]) {
    if (await anyAnswers(place, await socketsIn(place))) return true;
  }
  return false;
}

async function contend(folder: string): Promise<Lock | undefined> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (attempt > 0) await setTimeout(Math.random() * 20 * attempt);
    const lock = await tryOnce(folder);
    if (lock) return lock;
  }
  return undefined;
}

async function tryOnce(folder: string): Promise<Lock | undefined> {
  const own = `lock-${randomBytes(6).toString('hex')}`;
  const server = await withShortPath(folder, (short) => listen(join(short, own)));
  const remove = (name: string) => rm(join(folder, name)).catch(ignore);
  const release = () => stop(server).then(() => remove(own));
  let lock: Lock | undefined;
  try {
    const others = (await socketsIn(folder)).filter((name) => name !== own);
    // An owner that has just left may have swept our socket away before it began to answer.
    if (!(await anyAnswers(folder, others)) && (await socketsIn(folder)).includes(own)) {
      lock = { release, sweep: () => Promise.all(others.map(remove)).then(ignore) };
    }
    return lock;
  } finally {
    if (!lock) await release();
  }
}

/** Windows keeps its pipes outside the file system, and gives each name to one process. */
async function lockByPipe(pipe: string): Promise<Lock | undefined> {
  try {
    const server = await listen(pipe);
    return { sweep: () => Promise.resolve(), release: () => stop(server) };
  } catch (error) {
    if (codeOf(error) === 'EADDRINUSE') return undefined;
    throw error;
  }
}

async function pipeOf(folder: string): Promise<string> {
  const digest = createHash('sha256').update(await realpath(folder));
  return `\\\\.\\pipe\\quadcube-${digest.digest('hex')}`;
}

async function standInFor(folder: string): Promise<string> {
  const { dev, ino } = await stat(folder, { bigint: true });
  return join(tmpdir(), `quadcube-lock-${dev}-${ino}`);
}

async function socketsIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).filter((name) => LOCK_NAME.test(name));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}

async function listen(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).unref();
  // Writable for all, or another user could not tell a dead owner from a living one.
  await once(server.listen({ path, exclusive: true, writableAll: true }), 'listening');
  return server.on('error', ignore);
}

function stop(server: Server): Promise<void> {
  return new Promise((stopped) => server.close(() => stopped()));
}

async function anyAnswers(folder: string, names: string[]): Promise<boolean> {
  if (names.length === 0) return false;
  const found = await withShortPath(folder, (short) =>
    Promise.all(names.map((name) => answers(join(short, name)))),
  );
  return found.includes(true);
}

/** Whether a lock's owner is alive. An error that does not prove it dead counts as alive. */
async function answers(path: string): Promise<boolean> {
  const socket = connect({ path });
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(codeOf(error));
  } finally {
    socket.destroy();
  }
}
