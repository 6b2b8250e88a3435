import { checkLimit, STORE_LIMITS } from '../limits.js';
import { Snapshot, type SnapshotData } from '../snapshot.js';
import type { Change } from './delta-writer.js';
import { ADD, CHANGE_WORDS } from './delta.js';

/** Refuses a change that passes a limit. Once logged, it would fail every fold, and so all later writes. */
export function checkRoom(data: SnapshotData, { quads }: Change): void {
  const changes = data.delta?.changes ?? [];
  const atMost = data.tensor.size + changes.length / CHANGE_WORDS + quads.length;
  if (atMost <= Math.min(STORE_LIMITS.quadsInPredicate, STORE_LIMITS.quadsInDataset)) return;

  const { tensor, dictionary } = new Snapshot(data);
  const gains = new Map<string, number>();
  for (const [kind, , predicate] of quads)
    gains.set(predicate, (gains.get(predicate) ?? 0) + (kind === ADD ? 1 : -1));
  const earlierGains = new Map<number, number>();
  for (let at = 0; at < changes.length; at += CHANGE_WORDS) {
    const id = changes[at + 2];
    earlierGains.set(id, (earlierGains.get(id) ?? 0) + (changes[at] === ADD ? 1 : -1));
  }
  let total = tensor.size;
  for (const [predicate, gain] of gains) {
    const id = dictionary.find(predicate);
    const size = (tensor.slice(id)?.size ?? 0) + (earlierGains.get(id) ?? 0);
    checkLimit('quadsInPredicate', size + gain, size);
    total += gain;
  }
  checkLimit('quadsInDataset', total, tensor.size);
}
