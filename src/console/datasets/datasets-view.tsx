import { useEffect, useState } from 'preact/hooks';
import { requestJson } from '../api/request.js';
import type { Dataset } from '../api/shapes.js';
import { FilesPanel } from '../build/files-panel.js';
import { usePlace } from '../place.js';
import { useSession } from '../session.js';
import { DatasetList } from './dataset-list.js';
import { TokenForm } from './token-form.js';

const sizesOf = (datasets: Dataset[]) =>
  datasets.map(({ name, quads }) => `${name} ${quads}`).join();

export function DatasetsView() {
  const session = useSession();
  const { datasets, writable, refresh } = session;
  /** The datasets that a cube is being built of. */
  const [sources, setSources] = useState<string[]>([]);
  // Other clients write too. Refreshing makes the views read anew, so it waits for a difference.
  const isShown = usePlace().view === 'datasets';
  useEffect(() => {
    if (!isShown) return;
    const compare = (now: Dataset[]) => void (sizesOf(now) === sizesOf(datasets) || refresh());
    const look = () => void requestJson<Dataset[]>('datasets').then(compare, () => {});
    look();
    addEventListener('focus', look);
    return () => removeEventListener('focus', look);
  }, [isShown, sizesOf(datasets)]);

  return (
    <div class="datasets stack">
      {writable.length > 0 && <FilesPanel server={session} />}
      <DatasetList onBuild={(name) => setSources([...new Set([...sources, name])])} />
      {sources.map((name) => (
        <FilesPanel
          key={name}
          server={session}
          source={name}
          onClose={() => setSources(sources.filter((other) => other !== name))}
        />
      ))}
      <TokenForm onChange={refresh} />
    </div>
  );
}
