/** One engine with one file: its store, its process, and starting it again when it is stuck. */
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stop } from '../harness/child.js';
import { Client } from '../harness/client.js';
import { scratchFolder } from '../harness/data.js';
import { secondsOf } from '../harness/timing.js';
import { requestFor } from './answers.js';
import { warmUpQueries } from './workloads/warm-up.js';

const MOST_WARM_UP_SECONDS = 30;

let scratch;

export class Session {
  /** What the engine's `start` gave, and a `client`. */
  server;
  isWarm = false;
  #kill;

  constructor(engine, file, options) {
    Object.assign(this, { engine, file, options });
    this.isKept = Boolean(options.stores && engine.load);
    const parent = this.isKept ? options.stores : (scratch ??= scratchFolder());
    this.folder = join(parent, `${engine.key ?? 'running'}-${basename(file)}`);
  }

  /** The seconds that it took to fill the store. Undefined if there is none, or an earlier run left it. */
  async load() {
    const mark = `${this.folder}.loaded`;
    if (fs.existsSync(mark)) return undefined;
    fs.rmSync(this.folder, { recursive: true, force: true });
    fs.mkdirSync(this.folder, { recursive: true });
    const seconds = await this.#withinLimit((job) => this.engine.load?.(job));
    if (this.isKept) fs.writeFileSync(mark, '');
    return seconds;
  }

  async start() {
    const startSeconds = await secondsOf(async () => {
      this.server = await this.#withinLimit((job) => this.engine.start(job));
    });
    await this.engine.fillBuffers?.(this.server);
    this.server = { startSeconds, ...this.server, client: new Client(this.server.url) };
  }

  /** A JIT compiler needs some thousands of requests. */
  async warmUp() {
    const { client, path } = this.server;
    this.isWarm = true;
    const end = performance.now() + 1000 * MOST_WARM_UP_SECONDS;
    for (const text of warmUpQueries(this.file, this.options.warmUp)) {
      if (performance.now() > end) return;
      await client.expect(path, { ...requestFor(text), signal: AbortSignal.timeout(60_000) });
    }
  }

  /** After a timeout or an error. A query that still runs would slow those that follow. */
  async recover() {
    const { child } = this.server;
    if (!child || (await fallsIdle(child))) return false;
    await this.stop();
    await this.start();
    if (this.isWarm) await this.warmUp();
    return true;
  }

  async stop() {
    this.server?.client.close();
    if (this.server?.child) await stop(this.server.child, 0);
    this.#kill?.();
  }

  async close() {
    await this.stop();
    if (!this.isKept) fs.rmSync(this.folder, { recursive: true, force: true });
  }

  async #withinLimit(action) {
    const { file, folder, options } = this;
    const controller = new AbortController();
    this.#kill = () => controller.abort();
    const limit = setTimeout(this.#kill, 1000 * options.loadLimit);
    try {
      return await action({ file, folder, timeout: options.timeout, signal: controller.signal });
    } catch (error) {
      throw controller.signal.aborted ? new Error(`not within ${options.loadLimit} s`) : error;
    } finally {
      clearTimeout(limit);
    }
  }
}

/** Hundredths of a second that a process has spent on a processor. */
export function processorTicks(pid) {
  const fields = fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
  return Number(fields[11]) + Number(fields[12]);
}

/** An engine's own timeout, if any, is a second longer than the client's. Without /proc, assume the worst. */
async function fallsIdle({ pid }) {
  try {
    for (let tries = 0; tries < 20; tries++) {
      const before = processorTicks(pid);
      await sleep(250);
      if (processorTicks(pid) - before <= 2) return true;
    }
    return false;
  } catch {
    return false;
  }
}
