import { useState } from 'preact/hooks';
import type { Cell } from '../api/shapes.js';
import { triplesOf } from '../api/sparql.js';
import { Drawing } from '../drawing/drawing.js';
import { MOST_EDGES, type Edge } from '../drawing/layout.js';
import { linkTo } from '../place.js';
import { KNOWLEDGE_QUERY } from '../query/examples.js';
import { useSession } from '../session.js';
import { termOf } from '../terms/term.js';
import { counted } from '../widgets/amounts.js';
import { Select } from '../widgets/select.js';
import { Empty, Failure, Waiting } from '../widgets/states.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { cellName, sizeOf } from './cells.js';

interface CellPanelProps {
  cell: Cell;
  covering: Cell[];
  /** The cells that share its square of the grid, itself included. */
  neighbours: Cell[];
  onChoose: (cell: Cell) => void;
}

export function CellPanel({ cell, covering, neighbours, onChoose }: CellPanelProps) {
  const { dataset, names } = useSession();
  const [inherits, setInherits] = useState(true);
  const above = inherits ? covering : [];
  const { value: edges, error } = useLoaded(
    (signal) => edgesOf(dataset.name, cell, above, signal),
    [cell, inherits],
  );
  const query = names.declaredIn(KNOWLEDGE_QUERY);
  return (
    <div class="panel cell" role="group" aria-label="Cell">
      <div class="toolbar">
        <h2 title={cell.iri}>{cellName(cell, names)}</h2>
        {neighbours.length > 1 && (
          <Select
            quiet
            label="Cells of this square"
            value={cell.iri}
            options={neighbours.map((each) => [each.iri, cellName(each, names)])}
            onChange={(iri) => onChoose(neighbours.find((each) => each.iri === iri)!)}
          />
        )}
        <span class="muted grow">{counted(sizeOf(cell), 'triple')}</span>
        {covering.length > 0 && (
          <label class="inline">
            <input type="checkbox" checked={inherits} onChange={() => setInherits(!inherits)} />
            Show what it inherits from {counted(covering.length, 'cell')}
          </label>
        )}
        <a href={linkTo({ view: 'query', dataset: dataset.name, query, scope: cell.iri })}>
          Query this cell
        </a>
      </div>
      {error ? (
        <Failure error={error} />
      ) : !edges ? (
        <Waiting>Reading the cell…</Waiting>
      ) : edges.length === 0 ? (
        <Empty title="This cell is empty" />
      ) : (
        <Drawing edges={edges} total={[cell, ...above].reduce((n, each) => n + sizeOf(each), 0)} />
      )}
    </div>
  );
}

/** The cell's own triples come first, and the others get what room is left. */
async function edgesOf(dataset: string, cell: Cell, above: Cell[], signal: AbortSignal) {
  const edges: Edge[] = [];
  const read = async (graph: string, size: number, kind: Edge['kind']) => {
    const room = MOST_EDGES - edges.length;
    if (size === 0 || room === 0) return;
    const triples = await triplesOf(dataset, termOf(graph), room, signal);
    edges.push(...triples.map((triple) => ({ triple, kind })));
  };
  for (const each of [cell, ...above]) {
    await read(each.module, each.quads, each === cell ? 'asserted' : 'inherited');
    await read(each.inferredModule, each.inferredQuads, each === cell ? 'inferred' : 'inherited');
  }
  return edges;
}
