import { useState } from 'preact/hooks';
import { fetchTable, type TableRequest } from '../../api/table.js';
import { useSession } from '../../session.js';
import { useLatest } from '../../widgets/use-latest.js';
import { useLoaded } from '../../widgets/use-loaded.js';

/** A list, a page at a time. */
export function usePage(list: TableRequest, size: number) {
  const { dataset } = useSession();
  const [start, onChange] = useState(0);
  const { value, error } = useLoaded(
    (signal) => fetchTable(dataset.name, { ...list, offset: start, limit: size + 1 }, signal),
    [dataset, JSON.stringify(list), start],
  );
  const page = useLatest(value && { table: value, start });
  if (!page || error) return { error };
  const { table, start: from } = page;
  const { length } = table.rows;
  return {
    table: { ...table, rows: table.rows.slice(0, size) },
    pager: { start: from, size, total: from + length, isOpenEnded: length > size, onChange },
  };
}
