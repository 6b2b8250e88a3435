import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Dataset } from '../api/shapes.js';
import { CubeView } from '../cube/cube-view.js';
import { DatasetsView } from '../datasets/datasets-view.js';
import { OperatorsView } from '../operators/operators-view.js';
import { PlaceContext, VIEWS, type Place, type View } from '../place.js';
import { QueryView } from '../query/query-view.js';
import { ResourceView } from '../resource/resource-view.js';
import { SearchView } from '../search/search-view.js';
import { SessionContext, useNewSession, useSession } from '../session.js';
import { TableView } from '../table/table-view.js';
import { editJob } from './job-steps.js';
import type { Server } from './server.js';

const CONTENTS: Record<View, () => JSX.Element> = {
  query: () => <QueryView />,
  cube() {
    const { name } = useSession().dataset;
    return <CubeView editJob={(edit) => editJob(name, edit)} />;
  },
  table: () => <TableView />,
  operators: () => <OperatorsView />,
  datasets: () => <DatasetsView />,
  search: () => <SearchView />,
  resource: () => <ResourceView />,
};

/**
 * A view starts when it is first shown for a dataset, and stays in the page while others are, so
 * its work goes on. The list of datasets is one view for them all.
 */
export function Views({ place, server }: { place: Place; server: Server }) {
  const visited = useRef(new Map<string, { dataset: Dataset; views: Set<View> }>()).current;
  const listedWith = useRef<Dataset | undefined>(undefined);
  for (const name of visited.keys())
    if (!server.datasets.some((dataset) => dataset.name === name)) visited.delete(name);

  // A dataset that is out of sight keeps its old description, and so reads nothing anew.
  const dataset = server.datasets.find(({ name }) => name === place.dataset);
  const showsList = dataset !== undefined && place.view === 'datasets';
  if (showsList) listedWith.current = dataset;
  else if (dataset) {
    const views = visited.get(dataset.name)?.views ?? new Set();
    visited.set(dataset.name, { dataset, views: views.add(place.view) });
  }
  return (
    <>
      {[...visited].map(([name, { dataset, views }]) => (
        <WithSession key={name} dataset={dataset} server={server}>
          {[...views].map((view) => (
            <Section key={view} view={view} shown={name === place.dataset && view === place.view} />
          ))}
        </WithSession>
      ))}
      {listedWith.current && (
        <WithSession dataset={listedWith.current} server={server}>
          <Section view="datasets" shown={showsList} />
        </WithSession>
      )}
    </>
  );
}

function WithSession(props: { dataset: Dataset; server: Server; children: ComponentChildren }) {
  const session = useNewSession(props.dataset, props.server);
  return <SessionContext.Provider value={session}>{props.children}</SessionContext.Provider>;
}

function Section({ view, shown }: { view: View; shown: boolean }) {
  const dataset = useSession().dataset.name;
  // The same element is not drawn again, so a key typed in one view costs nothing in the others.
  const content = useMemo(() => {
    const Content = CONTENTS[view];
    return (
      <PlaceContext.Provider value={{ view, dataset }}>
        <Content />
      </PlaceContext.Provider>
    );
  }, [view, dataset, shown]);
  const section = useRef<HTMLElement | null>(null);
  // The focus follows a link from one view to another, or the keyboard would start over.
  useLayoutEffect(() => {
    if (shown && document.activeElement?.closest('section[hidden]')) section.current!.focus();
  }, [shown]);
  return (
    <section ref={section} aria-label={VIEWS[view]} hidden={!shown} tabIndex={-1}>
      {content}
    </section>
  );
}
