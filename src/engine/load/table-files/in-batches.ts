import type { Pool } from '../../pool/pool.js';

/** How many batches each worker gets. They are several, since columns differ much in cost. */
const BATCHES_PER_WORKER = 4;

/** Distributes `items` to tasks, and gives their results in order. Of several failures it throws the first in that order. */
export async function inBatches<Item, Result>(
  pool: Pool,
  items: Item[],
  run: (batch: Item[]) => Promise<Result[]>,
): Promise<Result[]> {
  const size = Math.ceil(items.length / (BATCHES_PER_WORKER * pool.size));
  const tasks: Promise<Result[]>[] = [];
  for (let at = 0; at < items.length; at += size) tasks.push(run(items.slice(at, at + size)));
  return (await Promise.allSettled(tasks)).flatMap((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  });
}
