/** Counts the shards that lookups go to, for `explain`. Like the budget, it is the thread's. */

export class ShardVisits {
  readonly shards = new Set<number>();
  /** One for each probe in each shard of each slice. */
  lookups = 0;
}

let current: ShardVisits | undefined;

/** Visits count in `next` from now on. Gives where they counted before. */
export function countVisitsIn(next: ShardVisits | undefined): ShardVisits | undefined {
  const before = current;
  current = next;
  return before;
}

export function noteVisit(shard: number, lookups: number): void {
  if (current === undefined) return;
  current.shards.add(shard);
  current.lookups += lookups;
}
