import { datasetPath, request, urlOf } from '../api/request.js';
import type { Dataset } from '../api/shapes.js';
import { goTo, linkTo } from '../place.js';
import { useSession } from '../session.js';
import { amount, counted } from '../widgets/amounts.js';
import { DATASET_FORMATS, Download } from '../widgets/download.js';
import { Failure } from '../widgets/states.js';
import { useAction } from '../widgets/use-action.js';
import { TokenForm } from './token-form.js';
import { UploadForm } from './upload-form.js';

export function DatasetsView({ datasets }: { datasets: Dataset[] }) {
  const { dataset: current, refresh } = useSession();
  const { start, error } = useAction();
  const drop = ({ name, quads }: Dataset) => {
    if (!confirm(`Delete the ${counted(quads, 'quad')} of “${name}”? This cannot be undone.`))
      return;
    start(async () => {
      await request(datasetPath(name), { method: 'DELETE' });
      if (name === current.name) goTo({ view: 'datasets', dataset: 'default' });
      await refresh();
    });
  };
  return (
    <div class="datasets">
      <div class="panel wide">
        <table>
          <thead>
            <tr>
              <th>Dataset</th>
              <th class="figure">Quads</th>
              <th class="figure">Named graphs</th>
              <th class="figure">Properties</th>
              <td />
              <td />
            </tr>
          </thead>
          <tbody>
            {datasets.map((dataset) => {
              const { name } = dataset;
              const verb = name === 'default' ? 'Empty' : 'Drop';
              return (
                <tr key={name} aria-current={name === current.name}>
                  <td>
                    <a href={linkTo({ view: 'query', dataset: name })}>{name}</a>
                    <small>
                      {urlOf(name === 'default' ? 'sparql' : datasetPath(name, '/sparql'))}
                    </small>
                  </td>
                  <td class="figure">{amount(dataset.quads)}</td>
                  <td class="figure">{amount(dataset.namedGraphs)}</td>
                  <td class="figure">{amount(dataset.predicates)}</td>
                  <td class="figure">
                    <Download
                      name={name}
                      formats={DATASET_FORMATS}
                      fetchAs={(format, signal) =>
                        request(datasetPath(name, '/data'), { search: { format }, signal })
                      }
                    />
                  </td>
                  <td class="figure">
                    <button
                      class="danger"
                      aria-label={`${verb} ${name}`}
                      onClick={() => drop(dataset)}
                    >
                      {verb}
                    </button>
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
        <Failure error={error} />
      </div>
      <UploadForm datasets={datasets} refresh={refresh} />
      <TokenForm onChange={refresh} />
    </div>
  );
}
