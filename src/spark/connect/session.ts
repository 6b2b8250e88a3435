/** One session on a Connect server, and the operations that run in it. */
import { randomUUID } from 'node:crypto';
import { unlessAborted } from '../../runtime/unless-aborted.js';
import type { Address } from './address.js';
import { decodeBatch, type Batch } from './arrow.js';
import { Channel } from './channel.js';
import { Operation } from './operation.js';
import { isWrite, type Plan } from './plans.js';
import { Retries, type RetryOptions } from './retries.js';

/** What our SQL relies on, whatever the cluster's own settings are. */
const SETTINGS = {
  'spark.sql.variable.substitute': false,
  'spark.sql.parser.escapedStringLiterals': false,
  'spark.sql.ansi.enabled': true,
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.crossJoin.enabled': true,
  // Each level of an expression takes the analyzer a few rounds, and it stops at 100 by default.
  'spark.sql.analyzer.maxIterations': 10_000,
  'spark.sql.files.ignoreCorruptFiles': false,
  'spark.sql.files.ignoreMissingFiles': false,
  'spark.sql.sources.partitionOverwriteMode': 'static',
  'spark.sql.sources.bucketing.enabled': true,
  'hive.exec.dynamic.partition.mode': 'nonstrict',
  // The driver lists a table's folders sooner than it starts a job for that.
  'spark.sql.sources.parallelPartitionDiscovery.threshold': 300,
  // Our reader of Arrow has no codecs, and the limits on a result are checked between batches.
  'spark.sql.execution.arrow.compression.codec': 'none',
  'spark.sql.execution.arrow.useLargeVarTypes': false,
  'spark.sql.execution.arrow.maxRecordsPerBatch': 10_000,
};

export class Session {
  private readonly releases = new Set<Promise<unknown>>();
  /** The releases of those operations that may still be running. */
  private readonly interruptions = new Set<Promise<unknown>>();

  private constructor(
    private readonly channel: Channel,
    private readonly retrying: RetryOptions,
    private readonly identity: object,
    private readonly isOwn: boolean,
  ) {}

  /** A server that has never answered gets one attempt, since its address is probably wrong. */
  static async open(address: Address, retrying: RetryOptions, isKnown: boolean): Promise<Session> {
    const channel = new Channel(address);
    const caller = {
      sessionId: address.session ?? randomUUID(),
      userContext: { userId: address.user },
      clientType: address.userAgent,
    };
    const pairs = Object.entries(SETTINGS).map(([key, value]) => ({ key, value: String(value) }));
    const request = { ...caller, operation: { set: { pairs } } };
    const configure = () => channel.call<{ serverSideSessionId: string }>('Config', request);
    try {
      const reply = await (isKnown
        ? new Retries(channel, retrying).repeat(configure)
        : configure());
      // With this, a restarted server refuses us rather than run our SQL without the settings.
      const identity = { ...caller, clientObservedServerSideSessionId: reply.serverSideSessionId };
      return new Session(channel, retrying, identity, address.session === undefined);
    } catch (error) {
      channel.close();
      throw error;
    }
  }

  /** Spark's jobs are interrupted if `signal` aborts, the reader leaves or the retries run out. */
  async *execute(plan: Plan, signal?: AbortSignal): AsyncGenerator<Batch> {
    // This write may be clearing the folder that an abandoned one still fills.
    if (isWrite(plan)) await unlessAborted(Promise.all(this.interruptions), signal);
    signal?.throwIfAborted();
    const operation = new Operation(this.channel, this.retrying, this.identity, plan);
    let isReleased = false;
    const release = () => {
      if (!isReleased) this.release(operation);
      isReleased = true;
    };
    signal?.addEventListener('abort', release);
    try {
      for await (const { arrowBatch } of operation.responses(signal))
        if (arrowBatch) yield decodeBatch(arrowBatch.data);
    } finally {
      signal?.removeEventListener('abort', release);
      release();
    }
  }

  /** A session that the address names is somebody else's to end. */
  async close(): Promise<void> {
    await Promise.all(this.releases);
    if (this.isOwn) await this.channel.call('ReleaseSession', this.identity).catch(() => {});
    this.channel.close();
  }

  /** If that fails, the server drops the operation by itself after five minutes. */
  private release(operation: Operation): void {
    const sets = operation.isOver ? [this.releases] : [this.releases, this.interruptions];
    const settled: Promise<unknown> = operation
      .release()
      .catch(() => {})
      .then(() => sets.forEach((set) => set.delete(settled)));
    for (const set of sets) set.add(settled);
  }
}
