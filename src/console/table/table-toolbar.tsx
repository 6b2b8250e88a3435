import { useState } from 'preact/hooks';
import { requestTable, tableAsCurl, type TableRequest } from '../api/table.js';
import { pivotAsCsv } from '../pivot/csv.js';
import { openedTo, swapped } from '../pivot/edits.js';
import { CHARTS, SIDES, type ChartKind, type Layout } from '../pivot/layout.js';
import type { Edit, Pivot } from '../pivot/use-pivot.js';
import { useSession } from '../session.js';
import { CopyButton } from '../widgets/copy-button.js';
import { Download } from '../widgets/download.js';
import { Failure } from '../widgets/states.js';
import { Menu } from './shelves/menu.js';

interface TableToolbarProps {
  layout: Layout;
  pivot?: Pivot;
  request: TableRequest;
  edit: Edit;
}

export function TableToolbar({ layout, pivot, request, edit }: TableToolbarProps) {
  const { name } = useSession().dataset;
  const [error, setError] = useState<unknown>(undefined);
  const sparql = () => {
    setError(undefined);
    return requestTable(name, request, { explain: 'sparql' }).then(
      (response) => response.text(),
      (failure: unknown) => void setError(failure),
    );
  };
  const openAll = (isOpen: boolean) => () =>
    edit((before) =>
      SIDES.reduce((left, side) => {
        const { length } = left[side].fields;
        return openedTo(left, side, isOpen ? length : Math.min(1, length));
      }, before),
    );
  return (
    <div class="toolbar foot">
      <span class="segments" role="group" aria-label="Kind of chart">
        {(Object.keys(CHARTS) as ChartKind[]).map((kind) => (
          <button
            aria-pressed={layout.chart === kind}
            onClick={() =>
              edit((own) => ({ ...own, chart: own.chart === kind ? undefined : kind }))
            }
          >
            {CHARTS[kind]}
          </button>
        ))}
      </span>
      <label class="inline">
        <input
          type="checkbox"
          checked={layout.totals}
          onChange={() => edit((own) => ({ ...own, totals: !own.totals }))}
        />
        Totals
      </label>
      <button class="link" title="Exchange rows and columns" onClick={() => edit(swapped)}>
        Swap axes
      </button>
      {SIDES.some((side) => layout[side].fields.length > 1) && (
        <>
          <button class="link" onClick={openAll(true)}>
            Open all
          </button>
          <button class="link" onClick={openAll(false)}>
            Close all
          </button>
        </>
      )}
      <span class="grow" />
      {pivot && (
        <Download
          name={name}
          formats={{ csv: 'CSV' }}
          fetchAs={() => Promise.resolve(new Response(pivotAsCsv(pivot)))}
        />
      )}
      <Menu label="Copy the request" look="link" text="Copy as…">
        {() => (
          <div class="actions">
            <CopyButton label="Copy as curl" text={() => tableAsCurl(name, request)} />
            <CopyButton label="Copy as SPARQL" text={sparql} />
            <Failure error={error} />
          </div>
        )}
      </Menu>
    </div>
  );
}
