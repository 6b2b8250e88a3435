import { createContext } from 'preact';
import { useContext, useMemo, useRef } from 'preact/hooks';
import { datasetPath, requestJson } from './api/request.js';
import type { Cube, Dataset } from './api/shapes.js';
import { NO_VOCABULARY, vocabularyOf, type Vocabulary } from './api/vocabulary.js';
import type { Server } from './shell/server.js';
import { Cells } from './terms/cells.js';
import { Labels } from './terms/labels.js';
import { Names } from './terms/names.js';
import { useLoaded, type Loaded } from './widgets/use-loaded.js';

/** What every view knows of its dataset. */
export interface Session extends Server {
  dataset: Dataset;
  /** The client's right on this dataset. */
  mayWrite: boolean;
  names: Names;
  labels: Labels;
  cells: Cells;
  cube: Loaded<Cube>;
  vocabulary: Vocabulary;
}

const MOST_CELLS = '20000';

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = () => useContext(SessionContext)!;

export function useNewSession(dataset: Dataset, server: Server): Session {
  const { name, prefixes } = dataset;
  const cube = useReloaded(dataset, (signal) =>
    requestJson<Cube>(datasetPath(name, '/cube'), { search: { limit: MOST_CELLS }, signal }),
  );
  const vocabulary = useReloaded(dataset, (signal) => vocabularyOf(name, signal)).value;
  const names = useMemo(() => new Names(prefixes, cube.value), [dataset, cube]);
  const labels = useMemo(() => new Labels(name), [dataset]);
  const cells = useMemo(() => new Cells(name, names, cube.value), [names]);
  return useMemo(
    () => ({
      ...server,
      dataset,
      mayWrite: server.mayWriteTo(name),
      names,
      labels,
      cells,
      cube,
      vocabulary: vocabulary ?? NO_VOCABULARY,
    }),
    [server, dataset, cube, vocabulary],
  );
}

/** After a write the old value stays until the new one is there, so no view starts over. */
function useReloaded<Value>(
  dataset: Dataset,
  load: (signal: AbortSignal) => Promise<Value>,
): Loaded<Value> {
  const loaded = useLoaded(load, [dataset]);
  const last = useRef({ name: dataset.name, loaded });
  if ('value' in loaded || 'error' in loaded || last.current.name !== dataset.name)
    last.current = { name: dataset.name, loaded };
  return last.current.loaded;
}
