/** From a path or a stream to its text: unpacked, and in UTF-8. */
import { isUint8Array } from 'node:util/types';
import { QuadcubeError } from '../../../runtime/errors.js';
import { fileSource, PeekedSource, sourceOfPieces, type ByteSource } from '../byte-source.js';
import { refuseContainer, unpack } from '../compression/compression.js';
import { toUtf8 } from './encoding.js';
import type { Limits } from '../limits.js';

export type Content = string | Uint8Array | AsyncIterable<Uint8Array | string>;

export type Origin = { name: string } & ({ path: string } | { content: Content });

export interface OpenText {
  /** Unpacked, in UTF-8 and past any byte-order mark. Whoever reads it checks that it is valid. */
  text: PeekedSource;
  /** Of the origin, as it is stored. */
  bytesRead: number;
}

/** A path as the command line means it. */
export function originOfPath(path: string): Origin {
  return path === '-' ? { name: 'standard input', content: process.stdin } : { name: path, path };
}

export interface OpenBytes {
  /** Without any compression. */
  bytes: PeekedSource;
  wasPacked: boolean;
  bytesRead: number;
  /** Whether the origin gave strings, whose encoding is settled. */
  strings: boolean;
}

export async function openText(origin: Origin, limits: Limits): Promise<OpenText> {
  return textOf(await openBytes(origin, limits), origin.name);
}

export async function textOf(opened: OpenBytes, name: string): Promise<OpenText> {
  try {
    refuseContainer(opened.bytes.head, name);
    return Object.assign(opened, { text: await toUtf8(opened.bytes, name, opened.strings) });
  } catch (error) {
    await opened.bytes.close();
    throw error;
  }
}

export async function openBytes(origin: Origin, limits: Limits): Promise<OpenBytes> {
  const { name } = origin;
  const seen = { bytesRead: 0, strings: false };
  const raw =
    'path' in origin
      ? await fileSource(origin.path)
      : sourceOfPieces(encode(origin.content, name, seen));
  const counted: ByteSource = {
    async read(into) {
      const count = await raw.read(into);
      seen.bytesRead += count;
      return count;
    },
    close: () => raw.close(),
  };
  try {
    const stored = await PeekedSource.of(counted);
    const bytes = await unpack(stored, name, limits);
    return Object.assign(seen, { bytes, wasPacked: bytes !== stored });
  } catch (error) {
    await raw.close();
    throw error;
  }
}

async function* encode(content: Content, name: string, seen: { strings: boolean }) {
  const isWhole = typeof content === 'string' || content instanceof Uint8Array;
  const halfPair = () => new QuadcubeError('syntax', `${name} holds half of a surrogate pair.`);
  let held = '';
  for await (const piece of isWhole ? [content] : content) {
    if (typeof piece !== 'string') {
      if (!isUint8Array(piece)) {
        const problem = `The content of ${name} must be text or bytes. Pass RDF/JS quads as they are.`;
        throw new QuadcubeError('invalid', problem);
      }
      yield piece;
      continue;
    }
    seen.strings = true;
    // A pair may lie across two pieces.
    const joined = held + piece;
    held = /[\ud800-\udbff]/.test(joined.slice(-1)) ? joined.slice(-1) : '';
    const text = held ? joined.slice(0, -1) : joined;
    if (!text.isWellFormed()) throw halfPair();
    yield Buffer.from(text);
  }
  if (held) throw halfPair();
}
