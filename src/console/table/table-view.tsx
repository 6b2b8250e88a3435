import { useState } from 'preact/hooks';
import type { Cube } from '../api/shapes.js';
import { fetchTable, requestTable, type TableSearch } from '../api/table.js';
import { useSession } from '../session.js';
import type { Names } from '../terms/names.js';
import { counted } from '../widgets/amounts.js';
import { Download, RESULT_FORMATS } from '../widgets/download.js';
import { Select, type Option } from '../widgets/select.js';
import { Empty, Failure, Waiting } from '../widgets/states.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { Warnings } from '../widgets/warnings.js';
import { Figures } from './figures.js';

const MOST_ROWS = 2000;

export function TableView() {
  const { value: cube, error } = useSession().cube;
  if (error) return <Failure error={error} />;
  if (!cube) return <Waiting>Reading the cube…</Waiting>;
  if (cube.cellCount > 0) return <Pivot cube={cube} />;
  return (
    <Empty title="This dataset has no cube">
      To build one, drop a table on the Datasets page with “Build a cube” ticked.
    </Empty>
  );
}

function Pivot({ cube }: { cube: Cube }) {
  const { dataset, names } = useSession();
  const [by, setBy] = useState<string[]>([]);
  const [measures, setMeasures] = useState('');
  const [where, setWhere] = useState('');
  const [totals, setTotals] = useState(true);
  const search: TableSearch = [
    ...by.map((level): Option => ['by', level]),
    ...where.split('\n').map((line): Option => ['where', line.trim()]),
    ['measure', measures.trim()],
    ['totals', `${totals && by.length > 0}`],
    ['labels', 'true'],
  ];
  const { value: table, error } = useLoaded(
    (signal) => fetchTable(dataset.name, [...search, ['limit', `${MOST_ROWS + 1}`]], signal),
    [dataset, JSON.stringify(search)],
  );
  const levels = levelsOf(cube, names);

  return (
    <div class="stack pivot">
      <div class="panel">
        <div class="body">
          <div class="chips">
            {[...by, ''].map((level, i) => (
              <Select
                label={i === 0 ? 'Rows by' : `Then by (${i + 1})`}
                value={level}
                options={[
                  ['', '—'],
                  ...levels.filter(([each]) => each === level || !by.includes(each)),
                ]}
                onChange={(chosen) => setBy(by.toSpliced(i, 1, chosen).filter(Boolean))}
              />
            ))}
            <label class="inline">
              <input type="checkbox" checked={totals} onChange={() => setTotals(!totals)} />
              Totals
            </label>
          </div>
          <label>
            Measures{' '}
            <small>names, or such as worst=max(delay). By default, all that are defined</small>
            <input
              type="text"
              spellcheck={false}
              onChange={(e) => setMeasures(e.currentTarget.value)}
            />
          </label>
          <label>
            Where <small>one to a line: LEVEL=KEY, LEVEL=KEY,KEY or LEVEL=FROM..TO</small>
            <textarea
              rows={2}
              spellcheck={false}
              onChange={(e) => setWhere(e.currentTarget.value)}
            />
          </label>
        </div>
      </div>
      <Failure error={error} />
      {!table && !error && <Waiting>Adding up…</Waiting>}
      {table && (
        <div class="panel" role="group" aria-label="Figures">
          <div class="toolbar">
            <h2 class="grow">
              {table.rows.length > MOST_ROWS && 'The first '}
              {counted(Math.min(table.rows.length, MOST_ROWS), 'row')}
            </h2>
            <Download
              name="table"
              formats={RESULT_FORMATS}
              fetchAs={(format, signal) =>
                requestTable(dataset.name, [...search, ['format', format]], signal)
              }
            />
          </div>
          <Warnings warnings={table.warnings} />
          <Figures
            columns={table.columns}
            rows={table.rows.slice(0, MOST_ROWS)}
            levels={by.length}
          />
        </div>
      )}
    </div>
  );
}

/** By name in a defined cube, and else by IRI. */
function levelsOf({ dimensions }: Cube, names: Names): Option[] {
  return dimensions.flatMap((dimension) =>
    dimension.levels
      .filter(({ name }) => name !== 'all')
      .map(({ iri, name }): Option => {
        const text = `${names.short(dimension.iri)}.${names.short(iri)}`;
        const parts =
          dimension.name && name ? [text] : [dimension.iri, iri].map((each) => names.inJob(each));
        return [parts.map((part) => `"${part.replaceAll('"', '""')}"`).join('='), text];
      }),
  );
}
