import { datasetPath, request, urlOf } from '../api/request.js';
import type { Dataset } from '../api/shapes.js';
import { mayCreate } from '../fields/dataset-name.js';
import { singleClicks } from '../fields/single-clicks.js';
import { goTo, linkTo } from '../place.js';
import { useSession } from '../session.js';
import { counted } from '../widgets/amounts.js';
import { DATASET_FORMATS, Download } from '../widgets/download.js';
import { Failure } from '../widgets/states.js';
import { useAction } from '../widgets/use-action.js';
import { dropDataset } from './drop-dataset.js';

export function DatasetList({ onBuild }: { onBuild: (dataset: string) => void }) {
  const session = useSession();
  const { dataset: current, datasets, mayWriteTo, offers, refresh } = session;
  const { start, error } = useAction();
  const drop = (dataset: Dataset) =>
    start(async () => {
      try {
        const isGone = await dropDataset(dataset);
        if (isGone && dataset.name === current.name) goTo({ view: 'datasets', dataset: 'default' });
      } finally {
        await refresh();
      }
    });
  const builds = offers('suggest-cube') && offers('build-cube') && mayCreate(session);
  return (
    <div class="panel" onClickCapture={singleClicks}>
      <div class="toolbar">
        <h2>Datasets</h2>
      </div>
      <ul class="dataset-list">
        {datasets.map((dataset) => {
          const { name, quads, namedGraphs, live } = dataset;
          const verb = name === 'default' ? 'Empty' : 'Drop';
          return (
            <li key={name} aria-current={name === current.name}>
              <div class="grow">
                <a href={linkTo({ view: 'query', dataset: name })}>{name}</a>{' '}
                {live && <span class="tag">{live.source ? `follows ${live.source}` : 'live'}</span>}{' '}
                <span class="muted">
                  {counted(quads, 'quad')}, {counted(namedGraphs, 'named graph')}
                  {live?.stale && ', out of date'}
                </span>
                <small>{urlOf(name === 'default' ? 'sparql' : datasetPath(name, '/sparql'))}</small>
              </div>
              <Download
                name={name}
                formats={DATASET_FORMATS}
                fetchAs={(format, signal) =>
                  request(datasetPath(name, '/data'), { search: { format }, signal })
                }
              />
              {builds && quads > 0 && (
                <button aria-label={`Build a cube of ${name}`} onClick={() => onBuild(name)}>
                  Build a cube
                </button>
              )}
              {mayWriteTo(name) && (
                <button class="danger" aria-label={`${verb} ${name}`} onClick={() => drop(dataset)}>
                  {verb}
                </button>
              )}
            </li>
          );
        })}
      </ul>
      <Failure error={error} />
    </div>
  );
}
