/**
 * The main thread's register of derived indexes. It hands each to all workers, keeps them within the
 * budget, and drops those whose slices are in no snapshot any more.
 */
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { IndexCache, type IndexExchange } from '../../store/indexes/index-cache.js';
import type { SharedIndex } from '../../store/indexes/shared-index.js';
import { hasRead, type Stamps } from '../../store/quads/stamps.js';
import { CLAIMANT, endClaims, newClaims, tryClaim } from './index-claims.js';

/** What a worker gets with its first task. */
export interface IndexLink {
  port: MessagePort;
  claims: Int32Array;
  budget: number;
}

/** A worker's first message says who it is. Each of the others is an index that it has built. */
export type FromWorker = { claimant: number } | SharedIndex;
/** An index to add, or the ids of some to drop. */
export type ToWorker = SharedIndex | number[];

export class SharedIndexes implements IndexExchange {
  readonly cache = new IndexCache(this);
  /** How many were ever handed in. */
  built = 0;
  private bytes = 0;
  private readonly claims = newClaims();
  /** Each worker's port, and its mark in `claims`. */
  private readonly workers = new Map<MessagePort, number | undefined>();

  constructor(
    readonly budget: number,
    private readonly keptStamps: () => Stamps[],
    private readonly onDropped: (bytes: number) => void,
  ) {}

  /** Links a new worker. `close` is to be called once its thread has ended. */
  connect(): { link: IndexLink; close: () => void } {
    const { port1: port, port2 } = new MessageChannel();
    this.workers.set(port, undefined);
    port.on('message', (message: FromWorker) => this.hear(port, message)).unref();
    for (const index of this.cache.all) port.postMessage(index satisfies ToWorker);
    const close = () => {
      this.receive();
      const claimant = this.workers.get(port);
      if (claimant) endClaims(this.claims, claimant);
      this.workers.delete(port);
      port.close();
    };
    return { link: { port: port2, claims: this.claims, budget: this.budget }, close };
  }

  /** Messages on different ports keep no order, so a task's reply may overtake its indexes. */
  receive(): void {
    for (const port of this.workers.keys())
      for (let next; (next = receiveMessageOnPort(port));)
        this.hear(port, next.message as FromWorker);
  }

  /**
   * The main thread never waits for a claim: the indexes that it needs are small, so it builds them a
   * second time.
   */
  claim(key: string, waits: boolean): boolean {
    return tryClaim(this.claims, key) || waits;
  }

  settle(key: string, built?: SharedIndex): void {
    if (built) this.admit(built);
    endClaims(this.claims, CLAIMANT, key);
  }

  /** The indexes of the slices with these stamps. */
  of(stamps: Stamps): SharedIndex[] {
    return this.cache.all.filter(({ reads }) => hasRead(stamps, reads));
  }

  /** Drops the indexes whose slices are in no kept snapshot. To be called when a snapshot is released. */
  dropUnread(): void {
    const kept = this.keptStamps();
    this.drop(this.cache.all.filter(({ reads }) => !kept.some((stamps) => hasRead(stamps, reads))));
  }

  private hear(port: MessagePort, message: FromWorker): void {
    if ('claimant' in message) return void this.workers.set(port, message.claimant);
    this.cache.add(message);
    this.admit(message, port);
    // The claim ends only now, so that whoever claims the key next finds the index among its messages.
    endClaims(this.claims, this.workers.get(port)!, message.key);
  }

  /** It is in the cache of this thread, and of the one that built it. */
  private admit(index: SharedIndex, builder?: MessagePort): void {
    this.built++;
    this.bytes += index.bytes;
    const stamps = this.keptStamps().find((kept) => hasRead(kept, index.reads));
    const isFirst = stamps && this.cache.find(index.key, stamps)?.shared === index;
    if (!isFirst || index.bytes > this.budget) return this.drop([index]);
    for (const port of this.workers.keys())
      if (port !== builder) port.postMessage(index satisfies ToWorker);
    if (this.bytes > this.budget) this.evict(index);
  }

  /** Those that were used the longest ago go first. */
  private evict(spared: SharedIndex): void {
    const others = this.cache.all.filter((index) => index !== spared);
    let excess = this.bytes - this.budget;
    const isNeeded = ({ bytes }: SharedIndex) => (excess -= bytes) + bytes > 0;
    this.drop(others.sort((a, b) => a.usedAt[0] - b.usedAt[0]).filter(isNeeded));
  }

  private drop(indexes: SharedIndex[]): void {
    if (indexes.length === 0) return;
    const ids = indexes.map(({ id }) => id);
    const bytes = indexes.reduce((sum, index) => sum + index.bytes, 0);
    for (const id of ids) this.cache.drop(id);
    for (const port of this.workers.keys()) port.postMessage(ids satisfies ToWorker);
    this.bytes -= bytes;
    this.onDropped(bytes);
  }
}
