/** Who is building which index. Keys that hash alike share a word, which at worst delays one of them. */
import { threadId } from 'node:worker_threads';

const WORDS = 1 << 10;
const NAP_MS = 20;

/** This thread's mark in the table, where 0 is nobody. */
export const CLAIMANT = threadId + 1;

export const newClaims = (): Int32Array => new Int32Array(new SharedArrayBuffer(4 * WORDS));

function wordOf(key: string): number {
  let hash = 0;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return (hash >>> 16) % WORDS;
}

/** False if another thread has it. */
export function tryClaim(claims: Int32Array, key: string): boolean {
  const holder = Atomics.compareExchange(claims, wordOf(key), 0, CLAIMANT);
  return holder === 0 || holder === CLAIMANT;
}

/** Returns when the claim ends, or after a moment. */
export function awaitClaim(claims: Int32Array, key: string): void {
  const holder = Atomics.load(claims, wordOf(key));
  if (holder !== 0) Atomics.wait(claims, wordOf(key), holder, NAP_MS);
}

/** Without a key, all of that thread's. */
export function endClaims(claims: Int32Array, claimant: number, key?: string): void {
  for (const word of key === undefined ? claims.keys() : [wordOf(key)])
    if (Atomics.compareExchange(claims, word, claimant, 0) === claimant)
      Atomics.notify(claims, word);
}
