import { useLayoutEffect, useMemo, useState } from 'preact/hooks';

/** With neither, it is still loading. */
export interface Loaded<Value> {
  value?: Value;
  error?: unknown;
}

const LOADING = {};

/** Loads anew when `inputs` change, and never gives what was loaded for earlier ones. */
export function useLoaded<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  inputs: unknown[],
): Loaded<Value> {
  const controller = useMemo(() => new AbortController(), inputs);
  const [outcome, setOutcome] = useState<Loaded<Value> & { of?: AbortController }>({});
  // A plain effect would wait for a frame before each request.
  useLayoutEffect(() => {
    const settle = (loaded: Loaded<Value>) => {
      if (!controller.signal.aborted) setOutcome({ ...loaded, of: controller });
    };
    load(controller.signal).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error }),
    );
    return () => controller.abort();
  }, [controller]);
  return outcome.of === controller ? outcome : LOADING;
}
