import { pipeline, Readable, type Transform } from 'node:stream';
import { createGunzip, createInflateRaw } from 'node:zlib';
import { messageOf } from '../../../runtime/errors.js';
import { damaged, type Unpacker } from './unpacker.js';

export const gunzip = unpackerOf('gzip', () => createGunzip({ chunkSize: 1 << 20 }));

/** For the entries of a ZIP archive, which may be many and small. */
export const inflate = unpackerOf('ZIP', () => createInflateRaw({ chunkSize: 1 << 18 }));

function unpackerOf(title: string, create: () => Transform): Unpacker {
  return async function* (packed, name) {
    const unpacked = create();
    // A failure reaches the loop below.
    pipeline(Readable.from(packed, { objectMode: false }), unpacked, () => {});
    try {
      yield* unpacked as AsyncIterable<Buffer>;
    } catch (error) {
      if (!String((error as NodeJS.ErrnoException).code).startsWith('Z_')) throw error;
      throw damaged(name, title, messageOf(error));
    }
  };
}
