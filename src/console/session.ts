import { createContext } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import { datasetPath, requestJson } from './api/request.js';
import type { Cube, Dataset } from './api/shapes.js';
import { NO_VOCABULARY, vocabularyOf, type Vocabulary } from './api/vocabulary.js';
import { Names } from './terms/names.js';
import { useLoaded, type Loaded } from './widgets/use-loaded.js';

/** What every view knows of the chosen dataset. */
export interface Session {
  dataset: Dataset;
  names: Names;
  cube: Loaded<Cube>;
  vocabulary: Vocabulary;
  /** After a write, reads the datasets again. */
  refresh: () => Promise<void>;
}

const MOST_CELLS = '20000';

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = () => useContext(SessionContext)!;

export function useNewSession(dataset: Dataset, refresh: Session['refresh']): Session {
  const { name, prefixes } = dataset;
  const cube = useLoaded(
    (signal) =>
      requestJson<Cube>(datasetPath(name, '/cube'), { search: { limit: MOST_CELLS }, signal }),
    [dataset],
  );
  const names = useMemo(() => new Names(prefixes, cube.value), [dataset, cube]);
  const vocabulary = useLoaded((signal) => vocabularyOf(name, signal), [dataset]).value;
  return useMemo(
    () => ({ dataset, names, cube, vocabulary: vocabulary ?? NO_VOCABULARY, refresh }),
    [dataset, cube, vocabulary],
  );
}
