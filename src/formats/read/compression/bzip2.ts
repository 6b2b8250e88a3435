/** bzip2 is slow to unpack, so another process does it: an installed program, or else our own. */
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { messageOf, QuadcubeError } from '../../../runtime/errors.js';
import { damaged } from './unpacker.js';

/** The fastest first. Each reads standard input, so no file's name is ever an argument. */
const PROGRAMS = [
  ['lbzip2', '-dc'],
  ['bzip2', '-dc'],
  [process.execPath, fileURLToPath(new URL('./bunzip2-program.js', import.meta.url))],
];

/** A stream ends in these 48 bits, a checksum of 32, and up to 7 that fill the byte. */
const END_MARK = 0x177245385090n;
const END_BYTES = 11;

export async function* bunzip2(
  packed: AsyncIterable<Buffer>,
  name: string,
): AsyncGenerator<Buffer> {
  const child = await start(name);
  let report = '';
  child.stderr.on('data', (text: Buffer) => (report = (report + text.toString()).slice(0, 1000)));
  const closed = new Promise((resolve) => child.on('close', resolve));
  let tail = Buffer.alloc(0);
  let failure: Error | undefined;
  async function* watched() {
    try {
      for await (const piece of packed) {
        tail = Buffer.concat([tail.subarray(-END_BYTES), piece.subarray(-END_BYTES)]);
        yield piece;
      }
    } catch (error) {
      failure = error as Error;
    }
  }
  // The pipe breaks if the program gives up, which its status then tells.
  const fed = pipeline(watched, child.stdin).catch(() => {});
  try {
    yield* child.stdout as AsyncIterable<Buffer>;
    // The programs pass over what follows the last stream, and at most warn of it.
    const hasFailed = (await closed) !== 0 || report !== '';
    if (!hasFailed) await fed;
    if (failure) throw failure;
    if (hasFailed) throw damaged(name, 'bzip2', firstSentence(report) ?? 'it was stopped');
    if (!endsStream(tail)) throw damaged(name, 'bzip2', 'trailing garbage');
  } finally {
    child.kill('SIGKILL');
  }
}

async function start(name: string): Promise<ChildProcessWithoutNullStreams> {
  let problem = '';
  for (const [program, argument] of PROGRAMS) {
    try {
      // Other variables would give the programs further options.
      const child = spawn(program, [argument], { env: { PATH: process.env.PATH } });
      await once(child, 'spawn');
      return child;
    } catch (error) {
      problem = messageOf(error);
    }
  }
  throw new QuadcubeError('io', `No process could be started to unpack ${name}: ${problem}`);
}

function endsStream(tail: Buffer): boolean {
  const bits = BigInt(`0x${tail.toString('hex')}`);
  for (let after = 32n; after < 40n; after++)
    if (BigInt.asUintN(48, bits >> after) === END_MARK) return true;
  return false;
}

const firstSentence = (report: string): string | undefined =>
  /^(?:l?bzip2: )?(?:\(?stdin\)?: )?([^\n;.]+)/.exec(report.trim())?.[1];
