/**
 * Packs components into even partitions, with those of like predicates together, after Jangid. The driver
 * sees lots, not components: a large component is a lot, and so are all small ones of one kind.
 */

export interface Lot {
  name: string;
  /** A bit for each predicate that it has. */
  kind: bigint;
  quads: number;
  /** Whether it is many small components, which may go to several partitions. */
  isDivisible: boolean;
}

/** The components of a lot whose tickets are from `start` up to `end` go to this partition. */
export interface Slot {
  lot: string;
  start: number;
  end: number;
  partition: number;
}

/** A component's ticket is its hash modulo this. */
export const TICKETS = 2 ** 20;

/** Ordering kinds compares each pair of them, so only the largest take part. */
const MOST_KINDS_ORDERED = 256;

/** Each lot goes to the first partition with room, so that neighbours in the order stay together. */
export function pack(lots: Lot[], partitions: number): Slot[] {
  const share = lots.reduce((sum, { quads }) => sum + quads, 0) / partitions;
  const loads = new Array<number>(partitions).fill(0);
  const slots: Slot[] = [];
  for (const { name, quads, isDivisible } of inOrderOfLikeness(lots)) {
    for (let start = 0; start < TICKETS;) {
      const left = (quads * (TICKETS - start)) / TICKETS;
      const first = loads.findIndex((load) => share - load >= (isDivisible ? 1 : quads));
      const partition = first >= 0 ? first : loads.indexOf(Math.min(...loads));
      const taken = isDivisible && first >= 0 ? Math.min(left, share - loads[first]) : left;
      const end = taken === left ? TICKETS : start + Math.ceil((taken / quads) * TICKETS);
      slots.push({ lot: name, start, end: Math.min(end, TICKETS), partition });
      loads[partition] += (quads * (end - start)) / TICKETS;
      start = end;
    }
  }
  return slots;
}

/** From the largest kind always on to the likest that is left. Within a kind, small components fill the gaps. */
function inOrderOfLikeness(lots: Lot[]): Lot[] {
  const sizes = new Map<bigint, number>();
  for (const { kind, quads } of lots) sizes.set(kind, (sizes.get(kind) ?? 0) + quads);
  const left = [...sizes.keys()].sort((a, b) => sizes.get(b)! - sizes.get(a)!);
  const smaller = left.splice(MOST_KINDS_ORDERED);
  const chain = left.splice(0, 1);
  while (left.length > 0) {
    const likeness = left.map((kind) => jaccard(kind, chain.at(-1)!));
    chain.push(...left.splice(likeness.indexOf(Math.max(...likeness)), 1));
  }
  const places = new Map([...chain, ...smaller].map((kind, place) => [kind, place]));
  return lots.toSorted(
    (a, b) =>
      places.get(a.kind)! - places.get(b.kind)! ||
      Number(a.isDivisible) - Number(b.isDivisible) ||
      b.quads - a.quads,
  );
}

const jaccard = (a: bigint, b: bigint) => countBits(a & b) / Math.max(1, countBits(a | b));
const countBits = (bits: bigint) => bits.toString(2).replaceAll('0', '').length;
