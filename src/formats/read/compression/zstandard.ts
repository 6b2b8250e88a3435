/**
 * Zstandard's own decoder, as zstddec builds it for WebAssembly. We call it directly, since the
 * package's loop takes no asynchronous input and never ends on a damaged file.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { QuadcubeError } from '../../../runtime/errors.js';
import { damaged, type Memory } from './unpacker.js';

interface Decoder {
  memory: Memory;
  malloc(bytes: number): number;
  ZSTD_createDCtx(): number;
  /** 0 at the end of a frame, and below that an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

declare const WebAssembly: {
  instantiate(module: object, imports: object): Promise<{ exports: Decoder }>;
};

const STEP_BYTES = 1 << 18;
const WINDOW_TOO_LARGE = -16;
const PROBLEMS: Record<number, string> = { [-10]: 'no frame starts here', [-22]: 'wrong checksum' };

let compiled: Promise<object> | undefined;

async function compile(): Promise<object> {
  const { ZSTDDecoder } = await import('zstddec/stream');
  return new Promise((resolve, reject) => {
    const _init = ({ module }: { module: object }) => resolve(module);
    Object.assign(new ZSTDDecoder(), { _init }).init().catch(reject);
  });
}

/** Each file has an instance of its own, whose memory goes with it. */
export async function* unzstd(packed: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  const imports = { env: { emscripten_notify_memory_growth() {} } };
  const { exports: zstd } = await WebAssembly.instantiate(await (compiled ??= compile()), imports);
  const context = zstd.ZSTD_createDCtx();
  const [input, output, cursors] = [STEP_BYTES, STEP_BYTES, 24].map((size) => zstd.malloc(size));
  // The address, size and position of the input, and then those of the output.
  const cursor = () => new Uint32Array(zstd.memory.buffer, cursors, 6);
  let status = 0;
  for await (const piece of packed) {
    for (let at = 0, isFull = false; at < piece.length || (isFull && status > 0);) {
      const size = piece.copy(new Uint8Array(zstd.memory.buffer, input, STEP_BYTES), 0, at);
      cursor().set([input, size, 0, output, STEP_BYTES, 0]);
      // Frames may be tiny, and each ends a call.
      do status = zstd.ZSTD_decompressStream(context, cursors + 12, cursors);
      while (status === 0 && cursor()[2] < size && cursor()[5] < STEP_BYTES);
      if (status < 0) throw refusal(name, status);
      const [, , taken, , , made] = cursor();
      at += taken;
      isFull = made === STEP_BYTES;
      yield Buffer.from(zstd.memory.buffer.slice(output, output + made));
      await nextTurn();
    }
  }
  if (status > 0) throw damaged(name, 'Zstandard', 'unexpected end of file');
}

function refusal(name: string, status: number): QuadcubeError {
  if (status !== WINDOW_TOO_LARGE)
    return damaged(name, 'Zstandard', PROBLEMS[status] ?? 'corrupt data');
  const message = `${name} is compressed with a Zstandard window above 128 MiB, as --long=28 makes it. Unpack it first.`;
  return new QuadcubeError('too-large', message);
}
