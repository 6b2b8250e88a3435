import { useState } from 'preact/hooks';
import type { TableRequest } from '../../api/table.js';
import { CellPanel } from '../../cube/cell-panel.js';
import { useSession } from '../../session.js';
import { useLabels } from '../../terms/name.js';
import { iriOf, isIri, type Term } from '../../terms/term.js';
import { RangePager } from '../../widgets/pager.js';
import { Empty, Failure, Waiting } from '../../widgets/states.js';
import { usePage } from './use-page.js';

const PAGE = 25;

const nodeOf = (term: Term) => (isIri(term) ? iriOf(term) : term);

/** A number may stand for many cells. One of them is drawn. */
export function CellList({ behind }: { behind: TableRequest }) {
  const { labels, names } = useSession();
  const { table, pager, error } = usePage({ ...behind, cells: true }, PAGE);
  const [picked, pick] = useState('');
  const cells = table?.rows.map((row) => row.map(nodeOf)) ?? [];
  // Members of different dimensions may share a name, since their places tell them apart.
  useLabels(cells.flatMap((row) => row.slice(1)));
  if (error) return <Failure error={error} />;
  if (!table) return <Waiting>Finding the cells…</Waiting>;
  if (cells.length === 0) return <Empty title="No cell has a value for this" />;
  const [chosen] = cells.find(([iri]) => iri === picked) ?? cells[0];
  return (
    <div class="cells">
      {pager.total > 1 && (
        <div class="picker" role="group" aria-label="Cells">
          <ul>
            {cells.map(([iri, ...members]) => (
              <li>
                <button aria-pressed={iri === chosen} onClick={() => pick(iri)}>
                  {members.map((own) => labels.of(own) ?? names.short(own)).join(' · ')}
                </button>
              </li>
            ))}
          </ul>
          <RangePager of="cells" {...pager} />
        </div>
      )}
      <CellPanel iri={chosen} />
    </div>
  );
}
