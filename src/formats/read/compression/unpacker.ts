import { QuadcubeError } from '../../../runtime/errors.js';

/**
 * Reads every stream in `packed`, one after another. It gives pieces of at most a few megabytes, and
 * makes each only when asked, so that its caller can stop it at a limit.
 */
export type Unpacker = (packed: AsyncIterable<Buffer>, name: string) => AsyncIterable<Buffer>;

export function damaged(name: string, decoder: string, report: string): QuadcubeError {
  const message = `${name} is damaged or cut short: ${decoder} reports "${report}".`;
  return new QuadcubeError('syntax', message);
}

export function notRead(name: string, kind: string): QuadcubeError {
  return new QuadcubeError(
    'unsupported',
    `${name} is ${kind}, which is not read. Unpack it first.`,
  );
}

/** The part of WebAssembly's memory that the decoders use. Its buffer is replaced as it grows. */
export interface Memory {
  buffer: ArrayBuffer;
}
