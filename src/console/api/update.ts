import { Refusal } from './request.js';
import type { Change, Warning } from './shapes.js';
import { send, type Operation } from './sparql.js';
import { cancelWrite, newCancelId } from './writes.js';

/** An update on its way. */
export class RunningUpdate {
  /** Undefined if it was cancelled in time. */
  readonly outcome: Promise<(Change & { warnings?: Warning[] }) | undefined>;
  isCancelling = false;
  private hasEnded = false;
  private readonly id = newCancelId();

  constructor(operation: Operation, signal: AbortSignal) {
    this.outcome = send(operation, signal, { 'Quadcube-Cancel-Id': this.id })
      .then((response) => response.json() as Promise<Change>)
      .catch((error: unknown) => {
        if (error instanceof Refusal && error.problem.code === 'cancelled') return undefined;
        if (error instanceof Refusal) throw error;
        throw new Error(
          'No answer came from the server, so the update may or may not have been applied. Look before you run it again.',
        );
      })
      .finally(() => (this.hasEnded = true));
  }

  /** Fails if the server will not hear of it, and the update then goes on. */
  async cancel(): Promise<void> {
    this.isCancelling = true;
    await cancelWrite(this.id, () => this.hasEnded);
  }
}
