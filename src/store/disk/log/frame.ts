/**
 * A log is a row of frames, each holding the records that shared one write and one sync:
 *
 *      0  u32  the log's mark, a random number that lets a reader find frames behind a broken one
 *      4  u32  bytes of the body
 *      8  u64  sequence of the first record
 *     16  u32  CRC-32 of the body
 *     20  u32  CRC-32 of the 20 bytes before
 *     24       body: for each record a u32 length, then that many bytes
 */
import { setImmediate } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { chunksOf } from '../files/array-file.js';
import { CHUNK_BYTES } from '../files/directory.js';

export const HEADER_BYTES = 24;
export const LENGTH_BYTES = 4;

export interface Header {
  bodyBytes: number;
  first: number;
  crc: number;
}

export async function encodeFrame(
  mark: number,
  first: number,
  records: Uint8Array[],
): Promise<Buffer> {
  const bodyBytes = records.reduce((sum, record) => sum + LENGTH_BYTES + record.length, 0);
  const frame = Buffer.allocUnsafe(HEADER_BYTES + bodyBytes);
  let at = HEADER_BYTES;
  for (const record of records) {
    at = frame.writeUInt32LE(record.length, at);
    for (const chunk of chunksOf(record)) {
      frame.set(chunk, at);
      at += chunk.length;
      if (chunk.length === CHUNK_BYTES) await setImmediate();
    }
  }
  frame.writeUInt32LE(mark, 0);
  frame.writeUInt32LE(bodyBytes, 4);
  frame.writeBigUInt64LE(BigInt(first), 8);
  frame.writeUInt32LE(await checksum(frame.subarray(HEADER_BYTES)), 16);
  frame.writeUInt32LE(crc32(frame.subarray(0, 20)), 20);
  return frame;
}

/** Undefined unless `bytes` start with a sound header. */
export function decodeHeader(mark: number, bytes: Buffer): Header | undefined {
  if (bytes.length < HEADER_BYTES || bytes.readUInt32LE(0) !== mark) return undefined;
  if (bytes.readUInt32LE(20) !== crc32(bytes.subarray(0, 20))) return undefined;
  return {
    bodyBytes: bytes.readUInt32LE(4),
    first: Number(bytes.readBigUInt64LE(8)),
    crc: bytes.readUInt32LE(16),
  };
}

/** Views of the records. Undefined unless the body is sound. */
export async function decodeBody(header: Header, body: Buffer): Promise<Buffer[] | undefined> {
  if (body.length !== header.bodyBytes || (await checksum(body)) !== header.crc) return undefined;
  const records: Buffer[] = [];
  for (let at = 0; at < body.length;) {
    const start = at + LENGTH_BYTES;
    at = start + body.readUInt32LE(at);
    records.push(body.subarray(start, at));
  }
  return records;
}

async function checksum(bytes: Uint8Array): Promise<number> {
  let crc = 0;
  for (const chunk of chunksOf(bytes)) {
    crc = crc32(chunk, crc);
    if (chunk.length === CHUNK_BYTES) await setImmediate();
  }
  return crc;
}
