/**
 * Writes that a client waits for. Closing the connection would cancel one too, but leave open whether
 * it had committed by then. So it is cancelled by a second request, and its own answer tells.
 */
import { Refusal, request, requestJson } from './request.js';

const PAUSE_MS = 250;

const pause = () => new Promise((resolve) => setTimeout(resolve, PAUSE_MS));

export class Cancelled extends Error {
  constructor(isSure = true) {
    super(
      isSure
        ? 'Cancelled. Nothing was stored.'
        : 'Cancelled, unless the server had begun to store it. The list of datasets tells.',
    );
  }
}

/** For the header `Quadcube-Cancel-Id`. `crypto.randomUUID` is missing on a page that came by plain HTTP. */
export const newCancelId = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** Fails if the server will not hear of it, and the write then goes on. */
export async function cancelWrite(id: string, hasEnded: () => boolean): Promise<void> {
  while (!hasEnded()) {
    try {
      return void (await request(`queries/${id}`, { method: 'DELETE' }));
    } catch (error) {
      // It has ended, or has not arrived yet.
      if (!(error instanceof Refusal && [404, 409].includes(error.problem.status))) throw error;
      await pause();
    }
  }
}

/** An entry of `GET /queries`. */
export interface RunningWork {
  cancelId?: string;
  stage?: 'types' | 'rows' | 'cube';
  progress?: number;
}

interface Write<Result> {
  send: (options: { headers: Record<string, string>; signal: AbortSignal }) => Promise<Result>;
  /** Until its body is sent it cannot commit, so closing the connection is sure to cancel it. */
  isSending?: () => boolean;
  onSeen?: (work: RunningWork) => void;
}

/** After `stop` it still gives the result if the write had begun to commit, and else throws `Cancelled`. */
export async function runWrite<Result>(write: Write<Result>, stop: AbortSignal): Promise<Result> {
  if (stop.aborted) throw new Cancelled();
  const id = newCancelId();
  const connection = new AbortController();
  let hasEnded = false;
  stop.addEventListener('abort', () => {
    if (write.isSending?.()) connection.abort(new Cancelled());
    else cancelWrite(id, () => hasEnded).catch(() => connection.abort(new Cancelled(false)));
  });
  const watch = async (onSeen: (work: RunningWork) => void) => {
    for (await pause(); !hasEnded; await pause()) {
      const running = write.isSending?.() ? [] : await requestJson<RunningWork[]>('queries');
      const own = running.find(({ cancelId }) => cancelId === id);
      if (own && !hasEnded) onSeen(own);
    }
  };
  // Not every client may list what is running.
  if (write.onSeen) watch(write.onSeen).catch(() => {});
  try {
    return await write.send({ headers: { 'Quadcube-Cancel-Id': id }, signal: connection.signal });
  } catch (error) {
    throw error instanceof Refusal && error.problem.code === 'cancelled' ? new Cancelled() : error;
  } finally {
    hasEnded = true;
  }
}
