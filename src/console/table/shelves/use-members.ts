import { useMemo } from 'preact/hooks';
import { fetchTable } from '../../api/table.js';
import type { Catalog } from '../../pivot/catalog.js';
import { memberOf, useNaming } from '../../pivot/members.js';
import { useSession } from '../../session.js';
import { matches } from '../../widgets/matches.js';
import { useLoaded } from '../../widgets/use-loaded.js';

export const PAGE = 100;

/**
 * A page of the members of a field that fit what was typed. The server searches a defined cube. In any
 * other, the names may be the console's own, so all members are fetched once and searched here.
 */
export function useMembers(field: string, { isDefined }: Catalog, typed: string, start: number) {
  const { dataset } = useSession();
  const page = isDefined && {
    where: typed ? { [field]: { contains: typed } } : {},
    offset: start,
    limit: PAGE + 1,
  };
  const request = { by: [field], measures: [], labels: true, ...page };
  const { value, error } = useLoaded(
    async (signal) => {
      const { rows } = await fetchTable(dataset.name, request, signal);
      return rows.map(([key, label]) => memberOf(key, label));
    },
    [dataset, JSON.stringify(request)],
  );
  const nameOf = useNaming(useMemo(() => [value ?? []], [value]));
  const found = isDefined ? value : value?.filter((member) => matches(nameOf(member), typed));
  const [passed, length] = [isDefined ? start : 0, found?.length ?? 0];
  return {
    members: found?.slice(start - passed, start - passed + PAGE),
    total: passed + length,
    isOpenEnded: isDefined && (!found || length > PAGE),
    nameOf,
    error,
  };
}
