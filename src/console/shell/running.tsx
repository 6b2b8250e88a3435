/** Work that goes on while the user is on another page, and that leaving the tab would end. */
import { useContext, useLayoutEffect } from 'preact/hooks';
import { PlaceContext, VIEWS, linkTo, type Place } from '../place.js';
import { Changes, useWatched } from '../widgets/changes.js';

const changes = new Changes();
/** An entry stays after its work has ended, until the user has been back to its place. */
const entries = new Set<{ place: Place; hasEnded: boolean }>();

addEventListener('beforeunload', (event) => {
  if ([...entries].some(({ hasEnded }) => !hasEnded)) event.preventDefault();
});

/** Says that the calling view is at work. `useAction` does so by itself. */
export function useRunning(isRunning = false): void {
  const place = useContext(PlaceContext);
  useLayoutEffect(() => {
    if (!isRunning) return;
    const entry = { place, hasEnded: false };
    entries.add(entry);
    changes.tell();
    return () => {
      entry.hasEnded = true;
      changes.tell();
    };
  }, [isRunning]);
}

export function RunningWork({ place, datasets }: { place: Place; datasets: string[] }) {
  useWatched(changes, () => changes.count);
  const elsewhere = new Map<string, { place: Place; hasEnded: boolean }>();
  for (const entry of entries) {
    const { view, dataset } = entry.place;
    // The list of datasets is one view for them all.
    const isShared = view === 'datasets';
    const isHere = view === place.view && (isShared || dataset === place.dataset);
    const title = isShared ? VIEWS[view] : `${VIEWS[view]} on ${dataset}`;
    if (entry.hasEnded && (isHere || !datasets.includes(dataset))) entries.delete(entry);
    else if (!isHere && elsewhere.get(title)?.hasEnded !== false) elsewhere.set(title, entry);
  }
  return (
    <div class="running" aria-live="polite">
      {[...elsewhere].map(([title, { place, hasEnded }]) => (
        <a key={title} class="tag" href={linkTo(place)}>
          {!hasEnded && <span class="spinner" />}
          {title} {hasEnded ? 'has ended' : 'is running'}
        </a>
      ))}
    </div>
  );
}
