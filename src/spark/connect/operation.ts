/**
 * One plan on its way through a session. We choose its id, so after a broken connection the server can
 * say whether it has the plan, and never runs it twice.
 */
import { randomUUID } from 'node:crypto';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Channel, ExecuteResponse } from './channel.js';
import { hasArrivedBefore, hasNeverArrived, isCut } from './failures.js';
import type { Plan } from './plans.js';
import { QUICK_RETRIES, Retries, type RetryOptions } from './retries.js';

/** A plan is sent again at once, so only a count ends that if the server keeps losing it. */
const MOST_RESENDINGS = 15;

export class Operation {
  private readonly handle: object;
  private stream: ReturnType<Channel['stream']> | undefined;
  private lastResponseId: string | undefined;
  /** `sent` until the server has said anything of it. */
  private state: 'sent' | 'running' | 'over' = 'sent';

  constructor(
    private readonly channel: Channel,
    private readonly retrying: RetryOptions,
    identity: object,
    private readonly plan: Plan,
  ) {
    this.handle = { ...identity, operationId: randomUUID() };
  }

  get isOver(): boolean {
    return this.state === 'over';
  }

  /** Each once. The server ends a stream after two minutes, whether or not the operation is complete. */
  async *responses(signal?: AbortSignal): AsyncGenerator<ExecuteResponse> {
    const retries = new Retries(this.channel, this.retrying);
    for (let mustSend = true, resendings = 0; ;) {
      signal?.throwIfAborted();
      try {
        const stream = (this.stream = mustSend ? this.send() : this.reattach());
        mustSend = false;
        for await (const response of stream as AsyncIterable<ExecuteResponse>) {
          this.state = response.resultComplete ? 'over' : 'running';
          if (this.isOver) return;
          this.lastResponseId = response.responseId;
          retries.count = 0;
          yield response;
        }
        retries.count = 0;
      } catch (error) {
        signal?.throwIfAborted();
        mustSend = this.state === 'sent' && hasNeverArrived(error);
        if (!mustSend && !hasArrivedBefore(error)) await this.recover(error, retries, signal);
        else if (++resendings > MOST_RESENDINGS) throw error;
      }
    }
  }

  /** Interrupts it unless it is over, and frees its result. Both outlast a broken connection. */
  async release(): Promise<void> {
    this.stream?.on('error', () => {}).cancel();
    const retries = new Retries(this.channel, this.retrying);
    // An interruption may overtake the plan, and then finds nothing to interrupt.
    while (!this.isOver) {
      const request = { ...this.handle, interruptType: 'OPERATION_ID' };
      const { interruptedIds = [] } = await new Retries(this.channel, this.retrying).repeat(() =>
        this.channel.call<{ interruptedIds?: string[] }>('Interrupt', request),
      );
      if (interruptedIds.length > 0 || this.state !== 'sent' || retries.count === QUICK_RETRIES)
        break;
      await retries.wait();
    }
    await retries.repeat(() =>
      this.channel.call('ReleaseExecute', { ...this.handle, releaseAll: {} }),
    );
  }

  private async recover(error: unknown, retries: Retries, signal?: AbortSignal): Promise<void> {
    try {
      await retries.after(error, signal);
    } catch (failure) {
      if (!isCut(error) && this.state === 'sent') this.state = 'running';
      // A timeout that passes while the server is away says less than the reason for the wait.
      throw failure instanceof QuadcubeError && failure.code === 'limit' ? error : failure;
    }
  }

  private send() {
    const requestOptions = [{ reattachOptions: { reattachable: true } }];
    return this.channel.stream('ExecutePlan', { ...this.handle, plan: this.plan, requestOptions });
  }

  private reattach() {
    const { handle, lastResponseId } = this;
    return this.channel.stream('ReattachExecute', { ...handle, lastResponseId });
  }
}
