import { useMemo, useRef } from 'preact/hooks';
import { fetchTable, type TableRequest } from '../api/table.js';
import { useSession } from '../session.js';
import { amount } from '../widgets/amounts.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { fieldIn, type Catalog } from './catalog.js';
import { Crosstab, requestOf } from './crosstab.js';
import type { Layout } from './layout.js';
import { measureIn, type Measure } from './measures.js';
import { useNaming, type Member, type Naming } from './members.js';
import { columnLines, rowLines, rowOrder, type Line, type Order } from './outline.js';

/** An answer, arranged by the layout that asked for it. */
export interface Pivot {
  layout: Layout;
  request: TableRequest;
  crosstab: Crosstab;
  measures: Measure[];
  rows: Line[];
  columns: Line[];
  order: Order;
  nameOf: Naming;
  /** Of a field. */
  titleOf: (field: string) => string;
}

export type Edit = (change: (layout: Layout) => Layout) => void;

/** The rows of an answer that a tab can hold. A longer one is refused, since a part would mislead. */
const MOST_ROWS = 500_000;
const NO_MEMBERS: Member[][] = [];

/** While an answer is on its way, `pivot` is the last one, so the page does not flicker. */
export function usePivot(layout: Layout, catalog: Catalog) {
  const { dataset } = useSession();
  const request = requestOf(layout, catalog);
  const { value, error } = useLoaded(
    async (signal) => {
      if (layout.measures.length === 0) return undefined;
      const table = await fetchTable(dataset.name, { ...request, limit: MOST_ROWS + 1 }, signal);
      if (table.rows.length <= MOST_ROWS) return new Crosstab(table, request);
      throw new Error(
        `The table has numbers for over ${amount(MOST_ROWS)} pairs of a row and a column. Filter it, or get all of it by “Copy as curl”.`,
      );
    },
    [dataset, JSON.stringify(request)],
  );
  const last = useRef<Pick<Pivot, 'layout' | 'request' | 'crosstab'> | undefined>(undefined);
  if (value) last.current = { layout, request, crosstab: value };
  else if (error || layout.measures.length === 0) last.current = undefined;

  const shown = last.current;
  const nameOf = useNaming(shown?.crosstab.members ?? NO_MEMBERS);
  const arrangement = JSON.stringify({ ...shown?.layout, chart: 0, charted: 0, drill: 0 });
  const pivot = useMemo((): Pivot | undefined => {
    if (!shown) return undefined;
    const { layout, crosstab } = shown;
    const order = rowOrder(crosstab, layout, nameOf);
    return {
      ...shown,
      measures: layout.measures.map((id) => measureIn(catalog, id)),
      rows: rowLines(crosstab.rows, layout, order),
      columns: columnLines(crosstab.columns, layout),
      order,
      nameOf,
      titleOf: (field) => fieldIn(catalog, field).title,
    };
  }, [shown?.crosstab, arrangement, nameOf, catalog]);
  return { pivot, request, error, isStale: pivot !== undefined && !value };
}
