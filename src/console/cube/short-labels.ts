import { useMemo } from 'preact/hooks';
import { useSession } from '../session.js';
import { useLabels } from '../terms/name.js';
import { shortName } from '../terms/names.js';

/** A row of a table is named by a hash of its file and its number there. The table's name says more. */
function readable(iri: string): string {
  const [, table, row] = /([^/#:]+)\/[\da-f]{16}-(\d+)$/.exec(iri) ?? [];
  return row ? `${table} ${row}` : shortName(iri);
}

/** As `useLabels`, for headings and drawings, where a prefix is shown only if it tells two apart. */
export function useShortLabels(iris: Iterable<string>): ReadonlyMap<string, string> {
  const { names } = useSession();
  const labels = useLabels(iris);
  return useMemo(() => {
    const shorter = [...labels].map(([iri, text]) =>
      text === names.brief(iri) ? readable(iri) : text,
    );
    const uses = new Map<string, number>();
    for (const text of shorter) uses.set(text, (uses.get(text) ?? 0) + 1);
    return new Map(
      [...labels].map(([iri, text], i) => [iri, uses.get(shorter[i]) === 1 ? shorter[i] : text]),
    );
  }, [labels]);
}
