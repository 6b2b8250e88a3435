/** What a query reads: its default graph, and the rules by which it reasons. */
import { usePlaceState } from '../place.js';
import { useSession } from '../session.js';
import { useCell, useCellNames } from '../terms/cell-names.js';
import type { NamedCell } from '../terms/cells.js';
import { Select, type Option } from '../widgets/select.js';

export const UNION = 'union';

export interface Settings {
  /** Empty for the server's default graph, `UNION`, or a cell's IRI. */
  scope: string;
  /** Empty for the dataset's own. */
  reasoning: string;
}

const MOST_CELLS_OFFERED = 1000;
const REGIMES = { '': 'as the dataset has it', none: 'none', rdfs: 'RDFS', 'owl-rl': 'OWL 2 RL' };

export function useSettings(): Settings {
  const [scope = ''] = usePlaceState('scope');
  const [reasoning = ''] = usePlaceState('reasoning');
  return { scope, reasoning };
}

export function searchFor({ scope, reasoning }: Settings): Record<string, string> {
  return {
    ...(scope === UNION ? { 'union-default-graph': 'true' } : scope && { cell: scope }),
    ...(reasoning && { reasoning }),
  };
}

/** `unset` says what no scope means to the calling view. */
export function ScopeSelect({ label, unset }: { label: string; unset: string }) {
  const { cube, names, dataset } = useSession();
  const [scope = '', setScope] = usePlaceState('scope');
  const { cells = [], cellCount = 0 } = cube.value ?? {};
  const offered: NamedCell[] = cells.slice(0, MOST_CELLS_OFFERED);
  const chosen = useCell(scope === UNION ? '' : scope);
  if (chosen?.iri === scope && !offered.includes(chosen)) offered.push(chosen);
  const cellNames = useCellNames(offered);
  if (dataset.namedGraphs === 0 && !scope) return null;
  const scopes = new Map<string, string>([
    ['', unset],
    [UNION, 'the union of all graphs'],
    ...offered.map(({ iri }, i): Option => [iri, `what ${cellNames[i]} knows`]),
  ]);
  if (!scopes.has(scope)) scopes.set(scope, `what ${names.brief(scope)} knows`);
  return (
    <Select
      label={label}
      value={scope}
      options={[...scopes]}
      note={cellCount > offered.length ? 'Any other cell can be chosen on its page' : undefined}
      onChange={(scope) => setScope(scope || undefined)}
    />
  );
}

export function ReasoningSelect() {
  const [reasoning = '', setReasoning] = usePlaceState('reasoning');
  // One that a link has set stays in sight, or the refusal that it causes could not be mended.
  if (!useSession().offers('reasoning') && !reasoning) return null;
  return (
    <Select
      label="Reasoning"
      value={reasoning}
      options={Object.entries(
        reasoning in REGIMES ? REGIMES : { ...REGIMES, [reasoning]: reasoning },
      )}
      onChange={(reasoning) => setReasoning(reasoning || undefined)}
    />
  );
}
