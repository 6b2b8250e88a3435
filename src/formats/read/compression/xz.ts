/**
 * XZ Embedded, as xz-decompress builds it for WebAssembly. We call it directly, since the package's
 * stream holds one lock for the whole process, with which a stalled upload would stop all others.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { damaged, notRead, type Memory } from './unpacker.js';

interface Decoder {
  memory: Memory;
  create_context(): number;
  /** A size of 0 says that the input has ended. */
  supply_input(context: number, size: number): void;
  get_next_output(context: number): number;
}

interface Insides {
  _getModuleInstance(): Promise<void>;
  _moduleInstance?: { exports: Decoder };
}

/** The 32-bit words of a context. Both of its buffers have `CAPACITY` bytes. */
const [CAPACITY, INPUT, TAKEN, SUPPLIED, OUTPUT, MADE] = [0, 1, 2, 3, 4, 5];
const [GOES_ON, ENDED, MEMORY_LIMIT, UNKNOWN_OPTIONS, NO_PROGRESS] = [0, 1, 4, 6, 8];

/** Each file has an instance of its own, whose memory goes with it. */
async function instantiate(): Promise<Decoder> {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  const insides = XzReadableStream as unknown as Insides;
  await insides._getModuleInstance();
  return insides._moduleInstance!.exports;
}

export async function* unxz(packed: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  const xz = await instantiate();
  const context = xz.create_context();
  const words = () => new Uint32Array(xz.memory.buffer, context, 6);
  let status = GOES_ON;

  async function step(): Promise<Buffer> {
    await nextTurn();
    status = xz.get_next_output(context);
    if (status > ENDED) throw refusal(name, status);
    const { [OUTPUT]: output, [MADE]: made } = words();
    words()[MADE] = 0;
    return Buffer.from(xz.memory.buffer.slice(output, output + made));
  }

  for await (const piece of packed) {
    for (let at = 0; at < piece.length;) {
      const input = new Uint8Array(xz.memory.buffer, words()[INPUT], words()[CAPACITY]);
      const size = piece.copy(input, 0, at);
      at += size;
      xz.supply_input(context, size);
      while (words()[TAKEN] < words()[SUPPLIED]) yield await step();
    }
  }
  xz.supply_input(context, 0);
  while (status !== ENDED) yield await step();
}

function refusal(name: string, status: number): Error {
  if (status === MEMORY_LIMIT) return notRead(name, 'xz with a dictionary above 64 MiB');
  if (status === UNKNOWN_OPTIONS) return notRead(name, 'xz with SHA-256 or a filter besides LZMA2');
  return damaged(name, 'xz', status === NO_PROGRESS ? 'unexpected end of file' : 'corrupt data');
}
