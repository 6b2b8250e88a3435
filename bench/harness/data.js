/** The data files, made on first use and kept in the temporary folder. */
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { outsideData } from '../../test/support/outside-data.js';
import { runCommand } from './server.js';

const CACHE = join(tmpdir(), 'quadcube-bench');

export function cached(name) {
  fs.mkdirSync(CACHE, { recursive: true });
  return join(CACHE, name);
}

export const sp2benchFolder = () => outsideFolder('sp2bench');
export const flightsFolder = () => outsideFolder('flights');

export function outsideFolder(name) {
  const { path, skip } = outsideData(name);
  if (!skip) return path;
  console.error(`This benchmark ${skip}.`);
  process.exit(2);
}

export function sp2benchFile() {
  const packed = join(sp2benchFolder(), 'sp2b-1m.nt.xz');
  const path = cached(basename(packed, '.xz'));
  if (fs.existsSync(path)) return path;
  const aside = `${path}.${process.pid}`;
  const file = fs.openSync(aside, 'w');
  try {
    execFileSync('xz', ['--decompress', '--stdout', packed], { stdio: ['ignore', file, 'pipe'] });
    fs.renameSync(aside, path);
  } finally {
    fs.closeSync(file);
    fs.rmSync(aside, { force: true });
  }
  return path;
}

/** `size` is as `--quads` takes it, such as `3.4M`. */
export async function cubeFile(size, { faithful = false } = {}) {
  const path = cached(`cube-${size}${faithful ? '-faithful' : ''}.nq`);
  const command = faithful ? ['generate', '--faithful'] : ['generate'];
  if (!fs.existsSync(path)) await runCommand(command, { quads: size, output: path });
  return path;
}

/** A file that holds the strings that `chunks()` yields. */
export async function generatedFile(name, chunks) {
  const path = cached(name);
  if (fs.existsSync(path)) return path;
  const aside = `${path}.${process.pid}`;
  await pipeline(chunks(), fs.createWriteStream(aside));
  fs.renameSync(aside, path);
  return path;
}

/** An empty folder that goes when the benchmark ends. */
export function scratchFolder(parent = tmpdir()) {
  const path = fs.mkdtempSync(join(parent, 'quadcube-'));
  process.on('exit', () => fs.rmSync(path, { recursive: true, force: true }));
  return path;
}
