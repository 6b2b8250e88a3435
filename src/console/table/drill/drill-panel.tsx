/** What lies behind one number: its facts, and the cells that hold them. */
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Condition, TableRequest } from '../../api/table.js';
import type { Catalog } from '../../pivot/catalog.js';
import { rounded, textOf } from '../../pivot/figures.js';
import { SIDES, type Spot } from '../../pivot/layout.js';
import type { Edit, Pivot } from '../../pivot/use-pivot.js';
import { Empty } from '../../widgets/states.js';
import { CellList } from './cell-list.js';
import { FactList } from './fact-list.js';

interface DrillPanelProps {
  spot: Spot;
  pivot: Pivot;
  catalog: Catalog;
  edit: Edit;
}

export function DrillPanel({ spot, pivot, catalog, edit }: DrillPanelProps) {
  const { crosstab, layout, measures, nameOf } = pivot;
  const panel = useRef<HTMLDivElement>(null);
  const [origin] = useState(() => document.activeElement as HTMLElement | null);
  useLayoutEffect(() => panel.current!.focus(), []);
  const close = () => {
    origin?.focus();
    edit((own) => ({ ...own, drill: undefined }));
  };
  const show = (graphs: boolean) => edit((own) => ({ ...own, drill: { ...spot, graphs } }));

  const [row, column] = SIDES.map((side) => crosstab[side].at(spot[side]));
  const place = measures.findIndex(({ id }) => id === spot.measure);
  const term = row && column && place >= 0 ? crosstab.value(row, column, place) : undefined;
  const names = [...(row?.members ?? []), ...(column?.members ?? [])].map(nameOf);
  // A member in the table has passed its field's filter, and so takes the filter's place.
  const conditions = SIDES.flatMap((side) =>
    spot[side].map((name, i) => [layout[side].fields[i], [name]] satisfies [string, Condition]),
  );
  const behind: TableRequest = {
    where: { ...layout.where, ...Object.fromEntries(conditions) },
    ...(!catalog.isDefined && term !== undefined && { measures: [measures[place].request] }),
  };

  return (
    <div
      ref={panel}
      class="panel drill"
      role="group"
      aria-label="Behind the number"
      tabIndex={-1}
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <div class="toolbar">
        <div class="grow">
          <h2>{names.join(' · ') || 'Total'}</h2>
          <span title={term && textOf(term)}>
            {term && `${measures[place].title}: ${rounded(term)}`}
          </span>
        </div>
        <span class="segments" role="group" aria-label="Show">
          <button aria-pressed={!spot.graphs} onClick={() => show(false)}>
            Facts
          </button>
          <button aria-pressed={spot.graphs === true} onClick={() => show(true)}>
            Graph
          </button>
        </span>
        <button class="icon" aria-label="Close" onClick={close}>
          ×
        </button>
      </div>
      {term === undefined ? (
        <Empty title="The table has no such number" />
      ) : spot.graphs ? (
        <CellList behind={behind} />
      ) : (
        <FactList behind={behind} isDefined={catalog.isDefined} />
      )}
    </div>
  );
}
