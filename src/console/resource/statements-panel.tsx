import { useContext } from 'preact/hooks';
import { PlaceContext, setPlaceState, usePlaceState } from '../place.js';
import { useSession } from '../session.js';
import { useLabels } from '../terms/name.js';
import { iriOf } from '../terms/term.js';
import { amount } from '../widgets/amounts.js';
import { Pager, pageOf } from '../widgets/pager.js';
import { Select, type Option } from '../widgets/select.js';
import { Failure, Waiting } from '../widgets/states.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { StatementsTable } from './statements-table.js';
import { countsOf, statementsOf, type Role, type Selection } from './statements.js';

/** `key` starts the panel's parameters. A panel without `none` is left out when it is empty. */
const PANELS: Record<Role, { title: string; key: string; none?: string }> = {
  s: { title: 'Statements', key: 'out', none: 'Nothing is said about it.' },
  o: { title: 'Incoming links', key: 'in', none: 'Nothing links to it.' },
  p: { title: 'Uses as a property', key: 'uses' },
  g: { title: 'Triples in this graph', key: 'triples' },
};

export function StatementsPanel({ selection }: { selection: Selection }) {
  const { dataset, offers } = useSession();
  const place = useContext(PlaceContext);
  const { title, key, none } = PANELS[selection.role];
  const [pageText, setPage] = usePlaceState(`${key}-page`);
  const [wanted] = usePlaceState(`${key}-property`);
  const inputs = [dataset, JSON.stringify(selection)];

  const counted = useLoaded((signal) => countsOf(selection, signal), inputs);
  const counts = counted.value ?? new Map<string, number>();
  const property = counts.has(`<${wanted}>`) ? `<${wanted}>` : undefined;
  const total = property ? counts.get(property)! : [...counts.values()].reduce((a, b) => a + b, 0);
  const page = pageOf(pageText, total);
  const mayReason = offers('reasoning') && selection.reasoning !== 'none';
  const { value: statements, error } = useLoaded(
    async (signal) =>
      total > 0 ? statementsOf(selection, { property, page, mayReason }, signal) : undefined,
    [counted, property, page],
  );
  const names = useLabels([...counts.keys()].map(iriOf));
  if (!none && total === 0 && !counted.error) return null;

  const properties = [...counts].map(([term, count]): Option => [
    iriOf(term),
    `${names.get(iriOf(term))} (${amount(count)})`,
  ]);
  const choose = (iri: string) =>
    setPlaceState(place, { [`${key}-property`]: iri || undefined, [`${key}-page`]: undefined });
  const failure = counted.error ?? error;
  return (
    <div class="panel" role="group" aria-label={title}>
      <div class="toolbar">
        <h3 class="grow">
          {title} {counted.value && <span class="tag">{amount(total)}</span>}
        </h3>
        {counts.size > 1 && (
          <Select
            label="Property"
            value={property ? wanted! : ''}
            options={[['', 'all'], ...properties]}
            onChange={choose}
          />
        )}
        <Pager of={title.toLowerCase()} total={total} page={pageText} onChange={setPage} />
      </div>
      {failure ? (
        <Failure error={failure} />
      ) : statements ? (
        <StatementsTable selection={selection} statements={statements} />
      ) : counted.value && total === 0 ? (
        <p class="hint">{none}</p>
      ) : (
        <Waiting>Reading…</Waiting>
      )}
    </div>
  );
}
