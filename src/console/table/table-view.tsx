import { useContext, useMemo } from 'preact/hooks';
import { ChartPanel } from '../charts/chart-panel.js';
import { catalogOf, type Catalog } from '../pivot/catalog.js';
import { layoutOf, parametersOf, type Layout } from '../pivot/layout.js';
import { firstMeasures } from '../pivot/measures.js';
import { usePivot, type Edit } from '../pivot/use-pivot.js';
import { PlaceContext, goTo, linkTo, placeState, setPlaceState, usePlace } from '../place.js';
import { useSession } from '../session.js';
import { Names } from '../terms/names.js';
import { Empty, Failure, Waiting } from '../widgets/states.js';
import { useLatest } from '../widgets/use-latest.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { Warnings } from '../widgets/warnings.js';
import { DrillPanel } from './drill/drill-panel.js';
import { PivotGrid } from './grid/pivot-grid.js';
import { Shelves } from './shelves/shelves.js';
import { TableToolbar } from './table-toolbar.js';

export function TableView() {
  const { dataset, offers } = useSession();
  const isOffered = offers('tables');
  const { value, error } = useLoaded(
    async (signal) =>
      isOffered ? catalogOf(dataset.name, new Names(dataset.prefixes), signal) : undefined,
    [dataset, isOffered],
  );
  const catalog = useLatest(value);
  if (!isOffered) return <Empty title="This server makes no tables of a cube" />;
  if (error) return <Failure error={error} />;
  if (!catalog) return <Waiting>Reading the cube…</Waiting>;
  if (catalog.hasCells) return <LinkedTable catalog={catalog} />;
  return (
    <Empty title="This dataset has no cube">
      To build one, drop a table under{' '}
      <a href={linkTo({ view: 'datasets', dataset: dataset.name })}>Datasets</a>.
    </Empty>
  );
}

/** The URL is the only place where the layout is kept. */
function LinkedTable({ catalog }: { catalog: Catalog }) {
  const place = useContext(PlaceContext);
  usePlace();
  const usual = { rows: catalog.firstRows, measures: firstMeasures(catalog) };
  const read = () => layoutOf(placeState(place), usual);
  const { layout, error } = useMemo((): { layout?: Layout; error?: unknown } => {
    try {
      return { layout: read() };
    } catch (error) {
      return { error };
    }
  }, [placeState(place), catalog]);
  const edit: Edit = (change) => setPlaceState(place, parametersOf(change(read())));
  if (layout) return <PivotTable {...{ layout, catalog, edit }} />;
  return (
    <div class="narrow stack">
      <Failure error={error} />
      <button onClick={() => goTo({ ...place, rows: undefined })}>Start a new table</button>
    </div>
  );
}

function PivotTable(props: { layout: Layout; catalog: Catalog; edit: Edit }) {
  const { layout, catalog, edit } = props;
  const { pivot, request, error, isStale } = usePivot(layout, catalog);
  const { chart, charted, drill } = layout;
  // An old answer's members do not fit the new layout.
  const editShown: Edit = isStale ? () => {} : edit;
  return (
    <div class="pivot">
      <div class="panel">
        <Shelves {...props} />
        <TableToolbar {...{ layout, pivot, request, edit }} />
      </div>
      <div class="answers" aria-busy={isStale}>
        <div class="panel figures" role="group" aria-label="Figures">
          <Warnings warnings={pivot?.crosstab.warnings} />
          {error ? (
            <Failure error={error} />
          ) : layout.measures.length === 0 ? (
            <Empty title="Add a measure">It is what the table counts or adds up.</Empty>
          ) : !pivot ? (
            <Waiting>Adding up…</Waiting>
          ) : (
            <PivotGrid {...{ pivot, catalog, drill }} edit={editShown} />
          )}
        </div>
        {pivot && chart && <ChartPanel {...{ pivot, charted }} kind={chart} edit={editShown} />}
      </div>
      {pivot && drill && !isStale && (
        <DrillPanel
          key={JSON.stringify([drill.rows, drill.columns, drill.measure])}
          spot={drill}
          {...{ pivot, catalog, edit }}
        />
      )}
    </div>
  );
}
