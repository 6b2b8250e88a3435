import { useEffect, useRef, useState } from 'preact/hooks';
import { useRunning } from '../shell/running.js';

export interface ActionState<Value> {
  /** The work's result, or while it runs the last that it reported. */
  value?: Value;
  error?: unknown;
  running?: boolean;
  cancelled?: boolean;
}

export interface Action<Value> extends ActionState<Value> {
  start: (work: (signal: AbortSignal, report: (value: Value) => void) => Promise<Value>) => void;
  cancel: () => void;
  reset: () => void;
}

/** Work that the user starts. Its signal aborts when it is cancelled or replaced, even once done. */
export function useAction<Value = void>(): Action<Value> {
  const [state, setState] = useState<ActionState<Value>>({});
  const controller = useRef<AbortController | undefined>(undefined);
  const abort = () => controller.current?.abort();
  useEffect(() => abort, []);
  useRunning(state.running);
  return {
    ...state,
    start(work) {
      abort();
      const { signal } = (controller.current = new AbortController());
      const set = (state: ActionState<Value>) => void (signal.aborted || setState(state));
      set({ running: true });
      work(signal, (value) => set({ value, running: true })).then(
        (value) => set({ value }),
        (error: unknown) => set({ error }),
      );
    },
    cancel() {
      abort();
      setState({ cancelled: true });
    },
    reset() {
      abort();
      setState({});
    },
  };
}
