/** A chunk ends with the batch that takes it past this. */
export const CHUNK_BYTES = 1 << 20;
const BUFFER_BYTES = 2 * CHUNK_BYTES;
const MOST_SPARE = 16;

const spare: SharedArrayBuffer[] = [];

/**
 * Workers write long outputs into buffers that go round. A fresh one for each chunk would cost more
 * in page faults and collections than the writing does.
 */
export function takeChunkBuffer(): Uint8Array {
  return new Uint8Array(spare.pop() ?? new SharedArrayBuffer(BUFFER_BYTES));
}

/** For any chunk that nothing reads any more. */
export function recycleChunk({ buffer }: Uint8Array): void {
  if (buffer instanceof SharedArrayBuffer && spare.length < MOST_SPARE) spare.push(buffer);
}
