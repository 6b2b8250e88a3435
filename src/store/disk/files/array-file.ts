/**
 * An array file is the bytes of some arrays, back to back, and is never changed. Whoever names it
 * keeps their lengths and the checksum, so a file that is whole but not the right one is noticed too.
 */
import { crc32 } from 'node:zlib';
import { CHUNK_BYTES, readFully, type Directory, type FileKind } from './directory.js';
import { damaged, ignore } from './faults.js';

export interface ArrayFile {
  name: string;
  /** In bytes. */
  lengths: number[];
  crc: number;
}

/** Bytes of a buffer. Unlike a `Uint8Array`, it can be longer than 4 GB. */
export interface Extent {
  buffer: ArrayBufferLike;
  byteOffset: number;
  byteLength: number;
}

/** Reads under way while the main thread checksums the chunk before them. */
const READ_AHEAD = 4;

/** Arrays of words must come before arrays of bytes, to be aligned when read back. */
export async function writeArrays(
  directory: Directory,
  kind: FileKind,
  arrays: Extent[],
): Promise<ArrayFile> {
  const lengths = arrays.map((array) => array.byteLength);
  const file = { name: directory.newName(kind), lengths, crc: 0 };
  function* checksummed() {
    for (const chunk of arrays.flatMap(chunksOf)) {
      file.crc = crc32(chunk, file.crc);
      yield chunk;
    }
  }
  await directory.create(file.name, checksummed());
  return file;
}

/** The arrays, in one shared buffer. */
export function readArrays(directory: Directory, stored: ArrayFile): Promise<Extent[]> {
  const { name, lengths } = stored;
  const byteLength = sizeOf(stored);
  return directory.read(name, async (file) => {
    const size = await file.size();
    if (size !== byteLength) throw damaged(name, `has ${size} bytes instead of ${byteLength}`);
    const buffer = new SharedArrayBuffer(byteLength);
    const chunks = chunksOf({ buffer, byteOffset: 0, byteLength });
    const reads: Promise<void>[] = [];
    let crc = 0;
    try {
      for (let i = 0; i < chunks.length; i++) {
        for (const chunk of chunks.slice(reads.length, i + READ_AHEAD)) {
          const read = readFully(file, name, chunk, chunk.byteOffset);
          read.catch(ignore);
          reads.push(read);
        }
        await reads[i];
        crc = crc32(chunks[i], crc);
      }
    } finally {
      await Promise.allSettled(reads);
    }
    checkCrc(stored, crc);

    let end = 0;
    return lengths.map((length) => {
      end += length;
      return { buffer, byteOffset: end - length, byteLength: length };
    });
  });
}

/** Copies a file and checks it on the way: damage in a backup would otherwise be found when it is too late. */
export function copyArrays(from: Directory, to: Directory, stored: ArrayFile): Promise<void> {
  async function* checked() {
    let crc = 0;
    for await (const chunk of from.chunks(stored.name, 0, sizeOf(stored))) {
      crc = crc32(chunk, crc);
      yield chunk;
    }
    checkCrc(stored, crc);
  }
  return to.create(stored.name, checked());
}

export function wordsOf({ buffer, byteOffset, byteLength }: Extent): Uint32Array {
  return new Uint32Array(buffer, byteOffset, byteLength / 4);
}

export function bytesOf({ buffer, byteOffset, byteLength }: Extent): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function chunksOf({ buffer, byteOffset, byteLength }: Extent): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < byteLength; at += CHUNK_BYTES) {
    chunks.push(new Uint8Array(buffer, byteOffset + at, Math.min(CHUNK_BYTES, byteLength - at)));
  }
  return chunks;
}

function sizeOf({ lengths }: ArrayFile): number {
  return lengths.reduce((sum, length) => sum + length, 0);
}

function checkCrc(stored: ArrayFile, crc: number): void {
  if (crc !== stored.crc) throw damaged(stored.name, 'does not match its checksum');
}
