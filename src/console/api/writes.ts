/** Writes that a client waits for, and how to cancel one so that its outcome is known. */
import { Refusal, request, requestJson } from './request.js';

const PAUSE_MS = 300;

export class Cancelled extends Error {
  constructor(isSure = true) {
    super(
      isSure
        ? 'Cancelled. Nothing was stored.'
        : 'Cancelled, unless the server had begun to store it. The list of datasets tells.',
    );
  }
}

/** An entry of `GET /queries`. */
export interface RunningWork {
  id: string;
  kind: string;
  dataset: string;
  text: string;
  stage?: 'types' | 'rows' | 'cube';
  progress?: number;
}

interface Write<Result> {
  send: (signal: AbortSignal) => Promise<Result>;
  isOwn: (work: RunningWork) => boolean;
  /** Until its body is sent it cannot commit, so closing the connection is sure to cancel it. */
  isSending?: () => boolean;
  onSeen?: (work: RunningWork) => void;
}

/** After `stop` it still gives the result if the write had begun to commit, and else throws `Cancelled`. */
export async function runWrite<Result>(write: Write<Result>, stop: AbortSignal): Promise<Result> {
  if (stop.aborted) throw new Cancelled();
  const connection = new AbortController();
  let isOver = false;
  const find = async () => {
    // Not every client may list them, and two writes that look alike cannot be told apart.
    const alike = (await requestJson<RunningWork[]>('queries').catch(() => [])).filter(write.isOwn);
    return alike.length === 1 && !isOver ? alike[0] : undefined;
  };
  const cancel = async () => {
    if (write.isSending?.()) return connection.abort(new Cancelled());
    const work = await find();
    if (work) await request(`queries/${work.id}`, { method: 'DELETE' }).catch(() => {});
    // The answer may be on its way.
    setTimeout(() => connection.abort(new Cancelled(false)), work ? 10 * PAUSE_MS : PAUSE_MS);
  };
  const watch = async (onSeen: (work: RunningWork) => void) => {
    while (!isOver) {
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      const work = isOver || write.isSending?.() ? undefined : await find();
      if (work) onSeen(work);
    }
  };
  stop.addEventListener('abort', () => void (isOver || cancel()));
  if (write.onSeen) void watch(write.onSeen);
  try {
    return await write.send(connection.signal);
  } catch (error) {
    throw error instanceof Refusal && error.problem.code === 'cancelled' ? new Cancelled() : error;
  } finally {
    isOver = true;
  }
}
