/** A worker's side of the shared indexes. It reads its messages when it chooses to, also within a task. */
import { receiveMessageOnPort } from 'node:worker_threads';
import { checkBudget } from '../../../runtime/budget.js';
import { IndexCache, type IndexExchange } from '../../../store/indexes/index-cache.js';
import type { SharedIndex } from '../../../store/indexes/shared-index.js';
import { awaitClaim, CLAIMANT, endClaims, tryClaim } from '../index-claims.js';
import type { FromWorker, IndexLink, ToWorker } from '../shared-indexes.js';

export class LinkedIndexes implements IndexExchange {
  readonly cache = new IndexCache(this);
  readonly budget: number;
  /** The ids of those to drop. They stay until the next task, so that none is built twice in one. */
  private readonly evicted: number[] = [];
  private building = 0;

  constructor(private readonly link: IndexLink) {
    this.budget = link.budget;
    link.port.postMessage({ claimant: CLAIMANT } satisfies FromWorker);
  }

  beginTask(): void {
    this.receive();
    for (const id of this.evicted.splice(0)) this.cache.drop(id);
  }

  receive(): void {
    for (let next; (next = receiveMessageOnPort(this.link.port));) {
      const message = next.message as ToWorker;
      if (Array.isArray(message)) for (const id of message) this.evicted.push(id);
      else this.cache.add(message);
    }
  }

  claim(key: string, waits: boolean): boolean {
    const { claims } = this.link;
    while (!tryClaim(claims, key)) {
      if (!waits) return false;
      // Two threads that each build one index and wait for another could wait for ever.
      if (this.building > 0) break;
      checkBudget();
      awaitClaim(claims, key);
    }
    this.building++;
    return true;
  }

  settle(key: string, built?: SharedIndex): void {
    this.building--;
    if (built) this.link.port.postMessage(built satisfies FromWorker);
    else endClaims(this.link.claims, CLAIMANT, key);
  }
}
