import { useRef, useState } from 'preact/hooks';
import { Cancelled } from '../api/writes.js';
import { useRunning } from '../shell/running.js';

interface WriteState<Result, Progress> {
  running?: boolean;
  /** Whether the user has asked to cancel it. With a `result`, that came too late. */
  isStopped?: boolean;
  progress?: Progress;
  result?: Result;
  cancelled?: Cancelled;
  error?: unknown;
}

type Work<Result, Progress> = (
  stop: AbortSignal,
  report: (progress: Progress) => void,
) => Promise<Result>;

/**
 * A write that the user starts. Cancelling only asks it to stop, and its end tells what happened.
 * One runs at a time, and the browser asks before it leaves the page meanwhile.
 */
export function useWrite<Result, Progress>() {
  const [state, setState] = useState<WriteState<Result, Progress>>({});
  const controller = useRef<AbortController | undefined>(undefined);
  useRunning(state.running);
  return {
    ...state,
    start(work: Work<Result, Progress>): void {
      if (controller.current) return;
      const { signal } = (controller.current = new AbortController());
      const end = (outcome: WriteState<Result, Progress>) => {
        controller.current = undefined;
        setState({ ...outcome, isStopped: signal.aborted });
      };
      setState({ running: true });
      work(signal, (progress) => setState((state) => ({ ...state, progress }))).then(
        (result) => end({ result }),
        (error: unknown) => end(error instanceof Cancelled ? { cancelled: error } : { error }),
      );
    },
    stop: (): void => {
      controller.current?.abort();
      setState((state) => ({ ...state, isStopped: true }));
    },
    reset: (): void => setState((state) => (state.running ? state : {})),
  };
}
