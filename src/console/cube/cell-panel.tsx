import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { datasetPath, requestJson } from '../api/request.js';
import type { Cube } from '../api/shapes.js';
import { Drawing } from '../drawing/drawing.js';
import { MOST_EDGES } from '../drawing/layout.js';
import { linkTo } from '../place.js';
import { KNOWLEDGE_QUERY } from '../query/examples.js';
import { useSession } from '../session.js';
import { useLabels } from '../terms/name.js';
import { counted } from '../widgets/amounts.js';
import { RangePager } from '../widgets/pager.js';
import { Empty, Failure, Waiting } from '../widgets/states.js';
import { useLatest } from '../widgets/use-latest.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { edgesOf } from './cell-edges.js';
import { cellName, sizeOf } from './cells.js';

/** More than any cell is covered by. */
const ALL = '1000000';

/** One cell's graph. `children` go beside its name. */
export function CellPanel({ iri, children }: { iri: string; children?: ComponentChildren }) {
  const { dataset, names, labels } = useSession();
  const [inherits, setInherits] = useState(true);
  const { value: cells, error } = useLoaded(
    async (signal) => {
      const options = { search: { cell: iri, limit: ALL }, signal };
      return (await requestJson<Cube>(datasetPath(dataset.name, '/cube'), options)).cells;
    },
    [dataset, iri],
  );
  useLabels(Object.values(cells?.[0].coordinates ?? {}));
  const short = (member: string) => labels.of(member) ?? names.short(member);
  const query = names.declaredIn(KNOWLEDGE_QUERY);
  return (
    <div class="panel cell" role="group" aria-label="Cell">
      <div class="toolbar">
        <h2 title={iri}>{cells ? cellName(cells[0], { short }) : 'Cell'}</h2>
        {children}
        <span class="muted grow">{cells && counted(sizeOf(cells[0]), 'triple')}</span>
        {cells && cells.length > 1 && (
          <label class="inline">
            <input type="checkbox" checked={inherits} onChange={() => setInherits(!inherits)} />
            Show what it inherits from {counted(cells.length - 1, 'cell')}
          </label>
        )}
        <a href={linkTo({ view: 'query', dataset: dataset.name, query, scope: iri })}>
          Query this cell
        </a>
      </div>
      {error ? (
        <Failure error={error} />
      ) : !cells ? (
        <Waiting>Reading the cell…</Waiting>
      ) : (
        <CellGraph key={`${iri} ${inherits}`} cells={inherits ? cells : cells.slice(0, 1)} />
      )}
    </div>
  );
}

function CellGraph({ cells }: { cells: Cube['cells'] }) {
  const { dataset } = useSession();
  const [start, setStart] = useState(0);
  const { value, error } = useLoaded(
    (signal) => edgesOf(dataset.name, cells, start, signal),
    [dataset, start],
  );
  const page = useLatest(value && { edges: value, start });
  const total = cells.reduce((sum, cell) => sum + sizeOf(cell), 0);
  if (error) return <Failure error={error} />;
  if (total === 0) return <Empty title="This cell is empty" />;
  if (!page) return <Waiting>Reading the cell…</Waiting>;
  return (
    <Drawing edges={page.edges} total={total}>
      <RangePager
        of="triples"
        start={page.start}
        size={MOST_EDGES}
        total={total}
        onChange={setStart}
      />
    </Drawing>
  );
}
