import { useLayoutEffect, useRef } from 'preact/hooks';
import { goTo, placeState, setPlaceState, type View } from '../place.js';
import type { Server } from '../shell/server.js';

export const cubeViewOn = ({ offers }: Server): View => (offers('tables') ? 'table' : 'cube');

/** Without what the view remembers of an earlier dataset of that name. */
export function openAnew(dataset: string, view: View, server: Server): void {
  const place = { view, dataset };
  setPlaceState(
    place,
    Object.fromEntries(Object.keys(placeState(place)).map((key) => [key, undefined])),
  );
  void server.refresh().then(() => goTo(place));
}

interface OpenDatasetProps {
  name: string;
  server: Server;
}

/** The ways on to a dataset that was just made. The first takes the focus from the form that has gone. */
export function OpenDataset({ name, server }: OpenDatasetProps) {
  const first = useRef<HTMLButtonElement | null>(null);
  useLayoutEffect(() => {
    const { activeElement } = document;
    if (
      activeElement === document.body ||
      first.current!.closest('.stack')!.contains(activeElement)
    )
      first.current!.focus({ preventScroll: true });
  }, []);
  const views: [View, string][] = [['query', 'Query it']];
  // A cube's cells are named graphs.
  if (server.datasets.find((dataset) => dataset.name === name)?.namedGraphs !== 0)
    views.unshift([cubeViewOn(server), `Open its ${cubeViewOn(server)}`]);
  return (
    <span class="row">
      {views.map(([view, title], i) => (
        <button
          type="button"
          class={i === 0 ? 'primary' : ''}
          ref={i === 0 ? first : undefined}
          onClick={() => openAnew(name, view, server)}
        >
          {title}
        </button>
      ))}
    </span>
  );
}
