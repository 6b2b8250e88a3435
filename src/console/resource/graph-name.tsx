import { linkTo, usePlaceState } from '../place.js';
import { UNION } from '../query/settings.js';
import { useSession } from '../session.js';
import { useCell, useCellNames } from '../terms/cell-names.js';
import type { NamedCell } from '../terms/cells.js';
import { TermText } from '../terms/term-text.js';
import { iriOf, isIri, type Term } from '../terms/term.js';
import type { Selection } from './statements.js';

function CellLink({ cell }: { cell: NamedCell }) {
  const { dataset } = useSession();
  const [name] = useCellNames([cell]);
  return (
    <a href={linkTo({ view: 'resource', dataset: dataset.name, iri: cell.iri })} title={cell.iri}>
      {name}
    </a>
  );
}

function useOwner(graph: Term): NamedCell | undefined {
  const iri = isIri(graph) ? iriOf(graph) : '';
  const cell = useCell(iri);
  return cell?.module === iri || cell?.inferredModule === iri ? cell : undefined;
}

/** Completes "in …". A module goes by its cell. */
export function GraphName({ graph }: { graph: Term }) {
  const cell = useOwner(graph);
  if (!graph) return <>the default graph</>;
  if (!cell)
    return (
      <>
        the graph <TermText term={graph} />
      </>
    );
  return (
    <>
      the cell <CellLink cell={cell} />
      {cell.inferredModule === iriOf(graph) && ', where the operator infer wrote it'}
    </>
  );
}

export function GraphHeading(props: { graph: Term; selection: Selection; columns: number }) {
  const {
    graph,
    selection: { scope, role },
    columns,
  } = props;
  const { dataset } = useSession();
  const [, setScope] = usePlaceState('scope');
  const owner = useOwner(graph);
  const knower = useCell(scope === UNION ? '' : scope);
  if (role === 'g' || dataset.namedGraphs === 0) return null;
  return (
    <tr>
      <th scope="rowgroup" colSpan={columns}>
        {scope === UNION ? (
          'In the union of all graphs'
        ) : scope ? (
          <>Known in the cell {knower ? <CellLink cell={knower} /> : scope}</>
        ) : (
          <>
            In <GraphName graph={graph} />
          </>
        )}
        {owner && (
          <button class="link" onClick={() => setScope(owner.iri)}>
            With what it inherits
          </button>
        )}
      </th>
    </tr>
  );
}
