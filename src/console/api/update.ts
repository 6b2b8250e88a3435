import { Refusal, request } from './request.js';
import type { Change, Warning } from './shapes.js';
import { send, type Operation } from './sparql.js';

const RETRY_MS = 200;

/**
 * An update on its way. Closing its connection would cancel it too, but leave open whether it had
 * committed by then. So it is cancelled by a second request, and its own answer tells.
 */
export class RunningUpdate {
  /** Undefined if it was cancelled in time. */
  readonly outcome: Promise<(Change & { warnings?: Warning[] }) | undefined>;
  isCancelling = false;
  private hasEnded = false;
  // `crypto.randomUUID` is missing on a page that came by plain HTTP.
  private readonly id = crypto.getRandomValues(new Uint32Array(4)).join('-');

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
    while (!this.hasEnded) {
      try {
        return void (await request(`queries/${this.id}`, { method: 'DELETE' }));
      } catch (error) {
        // It has ended, or has not arrived yet.
        if (!(error instanceof Refusal && [404, 409].includes(error.problem.status))) throw error;
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }
}
