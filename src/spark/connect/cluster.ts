/**
 * A cluster as the rest of the back end sees it: it runs plans, and knows views by name. Sessions
 * come and go underneath. A view is created in one when a statement first names it there.
 */
import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { QuadcubeError } from '../../runtime/errors.js';
import { unlessAborted } from '../../runtime/unless-aborted.js';
import { parseAddress, type Address } from './address.js';
import type { Batch } from './arrow.js';
import { explained, isForgotten } from './failures.js';
import { sqlOf, statement, type Plan } from './plans.js';
import type { Pause, RetryOptions } from './retries.js';
import { Session } from './session.js';

const NAMES = /\bquadcube_[0-9a-f]{24}\b/g;

/** For a view, a table or a folder. */
export const newName = (): string => `quadcube_${randomBytes(12).toString('hex')}`;

interface Connection {
  session: Promise<Session>;
  created: Map<string, Promise<void>>;
}

export interface ClusterOptions {
  /** Is told of a connection that stays broken. */
  notify?: (message: string) => void;
  /** The clock by which retries wait. */
  pause?: Pause;
}

/** How often one outage is reported, at most. */
const NOTICE_EVERY_MS = 60_000;

export class Cluster {
  private readonly address: Address;
  private readonly definitions = new Map<string, Plan[]>();
  private connection: Connection | undefined;
  private readonly ending = new AbortController();
  private readonly retrying: RetryOptions;
  private hasAnswered = false;
  private isClosed = false;

  constructor(url: string, { notify, pause }: ClusterOptions = {}) {
    this.address = parseAddress(url);
    let noticedAt = -Infinity;
    const onOutage = () => {
      if (this.ending.signal.aborted || performance.now() - noticedAt < NOTICE_EVERY_MS) return;
      noticedAt = performance.now();
      notify?.(`Spark at ${this.address.host} does not answer. Trying again for ten minutes.`);
    };
    setMaxListeners(0, this.ending.signal);
    this.retrying = { ending: this.ending.signal, pause, onOutage };
  }

  /** `plans` bring `name` about, and may run again in any later session. */
  define(name: string, ...plans: Plan[]): void {
    this.definitions.set(name, plans);
  }

  /** From now on a statement that names it fails, unless the session has it already. */
  forget(name: string): void {
    this.definitions.delete(name);
  }

  async dropView(name: string): Promise<void> {
    this.forget(name);
    if (this.connection?.created.delete(name))
      await this.run(statement(`DROP VIEW IF EXISTS ${name}`));
  }

  /** A plan that meets a lost session before its first rows runs once more, in a new session. */
  async *batches(plan: Plan, signal?: AbortSignal): AsyncGenerator<Batch> {
    for (let mayRepeat = this.connection !== undefined; ; mayRepeat = false) {
      const connection = this.connect();
      try {
        const session = await unlessAborted(connection.session, signal);
        await unlessAborted(this.createViews(plan, connection), signal);
        for await (const batch of session.execute(plan, signal)) {
          mayRepeat = false;
          if (batch.numRows > 0) yield batch;
        }
        return;
      } catch (error) {
        if (isForgotten(error)) void this.disconnect(connection);
        if (!isForgotten(error) || !mayRepeat) throw explained(error, this.address);
      }
    }
  }

  async rows<Row>(plan: Plan, signal?: AbortSignal): Promise<Row[]> {
    const batches: Row[][] = [];
    for await (const batch of this.batches(plan, signal)) batches.push(batch.toArray() as Row[]);
    return batches.flat();
  }

  async run(plan: Plan, signal?: AbortSignal): Promise<void> {
    await this.rows(plan, signal);
  }

  /** From now on a lost server is waited for a second, so that a process can end. */
  stopWaiting(): void {
    this.ending.abort();
  }

  async close(): Promise<void> {
    this.stopWaiting();
    this.isClosed = true;
    if (this.connection) await this.disconnect(this.connection);
  }

  private connect(): Connection {
    if (this.isClosed) throw new QuadcubeError('cancelled', 'The database is closed.');
    if (this.connection) return this.connection;
    const session = Session.open(this.address, this.retrying, this.hasAnswered);
    const connection = { session, created: new Map() };
    session.then(
      () => (this.hasAnswered = true),
      () => this.disconnect(connection),
    );
    return (this.connection = connection);
  }

  private async disconnect(connection: Connection): Promise<void> {
    if (this.connection !== connection) return;
    this.connection = undefined;
    await connection.session.then((session) => session.close()).catch(() => {});
  }

  /** Requests share a view, so none of them can abort its creation. */
  private async createViews(plan: Plan, { session, created }: Connection): Promise<void> {
    const create = async (plans: Plan[]) => {
      for (const each of plans) for await (const rows of (await session).execute(each)) void rows;
    };
    const names = new Set(sqlOf(plan).match(NAMES));
    await Promise.all(
      Array.from(names, async (name) => {
        const plans = this.definitions.get(name);
        if (!plans) return;
        if (!created.has(name)) created.set(name, create(plans));
        await created.get(name)!.catch((error: unknown) => {
          created.delete(name);
          throw error;
        });
      }),
    );
  }
}
