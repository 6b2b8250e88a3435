import { useEffect, useRef, useState } from 'preact/hooks';
import type { Ambiguity } from '../api/shapes.js';
import { useAction } from '../widgets/use-action.js';
import { Definition, withColumn } from './definition.js';
import { readingsOf, type Preview } from './requests.js';

interface State {
  definition: Definition;
  /** Whether the user has had a hand in the cube. Until then, each new suggestion takes its place. */
  isOwn: boolean;
  /** Whether the user has said how to read a table, which only a definition can pass on. */
  hasReadings: boolean;
  /** The last that arrived. */
  preview?: Preview;
}

export type Draft = ReturnType<typeof useDraft>;

/**
 * The definition that is about to be built, and the preview that goes with it. `given` is the text
 * of one that came with the files. The files are read again when it says another way to read them.
 */
export function useDraft(
  given: string | undefined,
  fetchPreview: ((definition: Definition, signal: AbortSignal) => Promise<Preview>) | undefined,
) {
  const [state, setState] = useState<State>(() => ({
    definition: new Definition(given ?? ''),
    isOwn: given !== undefined,
    hasReadings: false,
  }));
  const reading = useAction();
  const lastRead = useRef('');
  const read = (definition: Definition) => {
    if (!fetchPreview) return;
    lastRead.current = readingsOf(definition);
    reading.start(async (signal) => {
      const preview = await fetchPreview(definition, signal);
      if (signal.aborted) return;
      setState((state) => {
        if (state.isOwn) return { ...state, preview };
        const suggested = new Definition(preview.text);
        lastRead.current = readingsOf(suggested);
        return { ...state, preview, definition: suggested };
      });
    });
  };
  const previews = fetchPreview !== undefined;
  useEffect(() => read(state.definition), [previews]);

  const change = (definition: Definition, marks: Partial<State>) => {
    setState((state) => ({ ...state, ...marks, definition }));
    if (!definition.problem && readingsOf(definition) !== lastRead.current) read(definition);
  };
  const setReading = (definition: Definition) => change(definition, { hasReadings: true });
  return {
    ...state,
    isReading: reading.running ?? false,
    error: reading.error,
    stopReading: reading.cancel,
    readAgain: () => read(state.definition),
    wasStopped: reading.cancelled ?? false,
    adjust: (definition: Definition) => change(definition, { isOwn: true }),
    setReading,
    answer: ({ table = '', column, setting }: Ambiguity, value: string) => {
      const entry = state.definition.table(table);
      const answered =
        setting === 'decimal'
          ? { ...entry, decimal: value }
          : withColumn(entry, column, { format: value });
      setReading(state.definition.with('tables', table, answered));
    },
    takeSuggestion: () => change(new Definition(state.preview!.text), { isOwn: false }),
  };
}
