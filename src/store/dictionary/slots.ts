/**
 * A term table's hash table: open addressing, with a length that is a power of two. A slot's low bits
 * hold the term's number plus one; the bits that leaves free hold the hash's own, which turn away
 * most mismatches. Stored tables depend on this layout.
 */

const CACHED_SLOTS = 1 << 22;

/** Beyond the cache, a lookup mostly waits for its first slot, and a longer row of them costs little more. */
export const capacityOf = (slots: number): number => slots * (slots > CACHED_SLOTS ? 0.875 : 0.625);

export function slotsFor(terms: number): number {
  let slots = 32;
  while (capacityOf(slots) < terms) slots *= 2;
  return slots;
}

export function enter(slots: Uint32Array, i: number, hash: number): void {
  const mask = slots.length - 1;
  let at = hash & mask;
  while (slots[at] !== 0) at = (at + 1) & mask;
  slots[at] = (hash & ~mask) | (i + 1);
}

export function enterAll(slots: Uint32Array, first: number, hashes: Int32Array): void {
  for (let i = 0; i < hashes.length; i++) enter(slots, first + i, hashes[i]);
}

/** Brings the first slots of these hashes into the cache. The result only keeps the reads alive. */
export function fetchSlots(slots: Uint32Array, hashes: Int32Array): number {
  let any = 0;
  for (let i = 0; i < hashes.length; i++) any |= slots[hashes[i] & (slots.length - 1)] & 1;
  return any;
}
