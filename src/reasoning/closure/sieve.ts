/**
 * A semi-join of a batch with the small relations of its rule. A handful of `owl:sameAs` facts would
 * otherwise cost a lookup for every fact there is.
 */
import { scratchIds } from '../../runtime/memory/buffers.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { BoundRule } from './bound-rule.js';
import type { Relation } from './relation.js';

/** A flag for each value of an id's low bits. All are clear between calls. */
const FLAGS = new Uint8Array(1 << 14);
const LOW_BITS = FLAGS.length - 1;

/** The rows that may match the atom at `position`. It drops only those that have no partner. */
export function sieve(
  { body, constants }: BoundRule,
  position: number,
  relation: Relation,
  rows: Uint32Array,
): Uint32Array {
  const own = [body[position].subject, body[position].object];
  for (const { subject, object, relation: other } of body) {
    if (!other || other === relation) continue;
    for (const [column, slot] of [subject, object].entries()) {
      const isSmall = other.size * thresholds.sievedRatio <= Math.min(rows.length, FLAGS.length);
      if (!isSmall || !own.includes(slot) || constants.has(slot)) continue;
      setFlags(other, column, 1);
      rows = flagged(relation, own.indexOf(slot), rows);
      setFlags(other, column, 0);
    }
  }
  return rows;
}

function setFlags({ words, size }: Relation, column: number, flag: number): void {
  for (let row = 0; row < size; row++) FLAGS[words[4 * row + column] & LOW_BITS] = flag;
}

function flagged({ words }: Relation, column: number, rows: Uint32Array): Uint32Array {
  let count = 0;
  for (let i = 0; i < rows.length; i++) count += FLAGS[words[4 * rows[i] + column] & LOW_BITS];
  const kept = scratchIds(count);
  for (let i = 0, at = 0; at < count; i++)
    if (FLAGS[words[4 * rows[i] + column] & LOW_BITS]) kept[at++] = rows[i];
  return kept;
}
