/** Other clients write too. Reading anew costs every view its requests, so it waits for a new version. */
import { useLayoutEffect } from 'preact/hooks';
import { datasetPath, request } from '../api/request.js';
import type { Dataset } from '../api/shapes.js';
import type { Place } from '../place.js';
import type { Server } from './server.js';

/** The tag that a dataset had when its description came into use. */
const tags = new WeakMap<Dataset, string | null>();

/** A failure is left to the views' own requests to report. */
export function catchUp(dataset: Dataset, refresh: Server['refresh']): void {
  const compare = async (response: Response) => {
    const tag = response.headers.get('ETag');
    if (!tags.has(dataset)) tags.set(dataset, tag);
    if (tags.get(dataset) !== tag) await refresh();
  };
  const headers = { Accept: 'application/json' };
  request(datasetPath(dataset.name), { method: 'HEAD', cache: 'no-store', headers })
    .then(compare)
    .catch(() => {});
}

/** Looks whenever the user comes to a page, or back to the window. */
export function useCatchingUp(place: Place, server?: Server): void {
  const dataset = server?.datasets.find(({ name }) => name === place.dataset);
  useLayoutEffect(() => {
    if (!server || !dataset) return;
    const look = () => catchUp(dataset, server.refresh);
    look();
    addEventListener('focus', look);
    return () => removeEventListener('focus', look);
  }, [dataset, place]);
}
