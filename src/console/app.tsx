import { useEffect, useRef, useState } from 'preact/hooks';
import { requestJson } from './api/request.js';
import type { Dataset, Step } from './api/shapes.js';
import { CubeView } from './cube/cube-view.js';
import { DatasetsView } from './datasets/datasets-view.js';
import { TokenForm } from './datasets/token-form.js';
import { UploadForm } from './datasets/upload-form.js';
import { Header } from './header.js';
import { OperatorsView } from './operators/operators-view.js';
import { VIEWS, goTo, linkTo, usePlace, type Place, type View } from './place.js';
import { QueryView } from './query/query-view.js';
import { SessionContext, useNewSession } from './session.js';
import { TableView } from './table/table-view.js';
import { Empty, Failure, Waiting } from './widgets/states.js';

export function App() {
  const place = usePlace();
  const [{ datasets, error }, setList] = useState<{ datasets?: Dataset[]; error?: unknown }>({});
  const refresh = () =>
    requestJson<Dataset[]>('datasets').then(
      (datasets) => setList({ datasets }),
      // The views stay, and with them the user's unsent work. Each reports its own failures.
      (error: unknown) => setList(({ datasets }) => ({ datasets, error })),
    );
  useEffect(() => void refresh(), []);
  useEffect(() => void (document.title = `${VIEWS[place.view]} · Quadcube`), [place.view]);
  const named = datasets?.find(({ name }) => name === place.dataset);
  // The default dataset always exists, but the client may have no right to see it.
  const dataset = named ?? (place.dataset === 'default' ? datasets?.[0] : undefined);

  return (
    <>
      <Header
        place={{ ...place, dataset: dataset?.name ?? place.dataset }}
        datasets={datasets ?? []}
      />
      <main>
        {dataset ? (
          <Views place={place} dataset={dataset} datasets={datasets!} refresh={refresh} />
        ) : datasets ? (
          <div class="narrow stack">
            {datasets.length > 0 ? (
              <Empty title={`There is no dataset “${place.dataset}” that you may read`}>
                <a href={linkTo({ view: 'datasets', dataset: 'default' })}>See those there are.</a>
              </Empty>
            ) : (
              <>
                <Empty title="There is no dataset yet that you may read" />
                <UploadForm datasets={datasets} refresh={refresh} />
              </>
            )}
            <TokenForm onChange={refresh} />
          </div>
        ) : error ? (
          <div class="narrow stack">
            <Failure error={error} />
            <TokenForm onChange={refresh} />
          </div>
        ) : (
          <Waiting>Connecting…</Waiting>
        )}
      </main>
    </>
  );
}

interface ViewsProps {
  place: Place;
  dataset: Dataset;
  datasets: Dataset[];
  refresh: () => Promise<void>;
}

/** A view starts when it is first shown, and keeps its state while another is. */
function Views({ place, dataset, datasets, refresh }: ViewsProps) {
  const session = useNewSession(dataset, refresh);
  const [jobs, setJobs] = useState(new Map<string, Step[]>());
  const visited = useRef(new Set<View>()).current.add(place.view);
  const { name } = dataset;
  const steps = jobs.get(name) ?? [];
  const setSteps = (steps: Step[]) => setJobs(new Map(jobs).set(name, steps));
  const addStep = (step: Step) => {
    setSteps([...steps, step]);
    goTo({ view: 'operators', dataset: name });
  };
  const views = {
    query: <QueryView place={place} />,
    cube: <CubeView key={name} addStep={addStep} />,
    table: <TableView key={name} />,
    operators: <OperatorsView key={name} steps={steps} setSteps={setSteps} />,
    datasets: <DatasetsView datasets={datasets} />,
  };
  return (
    <SessionContext.Provider value={session}>
      {[...visited].map((view) => (
        <section key={view} aria-label={VIEWS[view]} hidden={view !== place.view}>
          {views[view]}
        </section>
      ))}
    </SessionContext.Provider>
  );
}
