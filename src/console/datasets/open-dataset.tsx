import { useLayoutEffect, useRef } from 'preact/hooks';
import { goTo, type View } from '../place.js';
import type { Server } from '../shell/server.js';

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
  const open = (view: View) => void server.refresh().then(() => goTo({ view, dataset: name }));
  const views: [View, string][] = [['query', 'Query it']];
  // A cube's cells are named graphs.
  if (server.datasets.find((dataset) => dataset.name === name)?.namedGraphs !== 0)
    views.unshift(
      server.offers('tables') ? ['table', 'Open its table'] : ['cube', 'Open its cube'],
    );
  return (
    <span class="row">
      {views.map(([view, title], i) => (
        <button
          type="button"
          class={i === 0 ? 'primary' : ''}
          ref={i === 0 ? first : undefined}
          onClick={() => open(view)}
        >
          {title}
        </button>
      ))}
    </span>
  );
}
