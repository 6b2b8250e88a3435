import { useMemo, useState } from 'preact/hooks';
import type { Cell, Cube, Step } from '../api/shapes.js';
import { useSession } from '../session.js';
import { amount, counted } from '../widgets/amounts.js';
import { Select, type Option } from '../widgets/select.js';
import { Empty, Failure, Waiting } from '../widgets/states.js';
import { CellGrid, squaresOf } from './cell-grid.js';
import { CellPanel } from './cell-panel.js';
import { cellsCovering, sizeOf } from './cells.js';
import { DimensionTree } from './dimension-tree.js';
import { Hierarchy } from './hierarchy.js';

const ROWS_AT_FIRST = 32;

export function CubeView({ addStep }: { addStep: (step: Step) => void }) {
  const { value: cube, error } = useSession().cube;
  if (error) return <Failure error={error} />;
  if (!cube) return <Waiting>Reading the cube…</Waiting>;
  if (cube.cells.length > 0 && cube.dimensions.length > 0)
    return <Explorer cube={cube} addStep={addStep} />;
  return (
    <Empty title="This dataset has no cube">
      A cube arranges named graphs along dimensions, such as place and time. To build one, drop a
      table on the Datasets page with “Build a cube” ticked. Most operators on graphs work without.
    </Empty>
  );
}

function Explorer({ cube, addStep }: { cube: Cube; addStep: (step: Step) => void }) {
  const { names } = useSession();
  const { cells, cellCount } = cube;
  const hierarchies = useMemo(() => cube.dimensions.map((each) => new Hierarchy(each)), [cube]);
  const [open, setOpen] = useState(() => hierarchies.map((h) => h.openedToFit(ROWS_AT_FIRST)));
  const [[down, across], setAxes] = useState([0, 1]);
  const [chosen, choose] = useState<Cell>(() =>
    cells.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a)),
  );

  const toggle = (dimension: number, member: string) => {
    const members = new Set(open[dimension]);
    if (!members.delete(member)) members.add(member);
    setOpen(open.with(dimension, members));
  };
  const axis = (i: number) => ({
    hierarchy: hierarchies[i],
    branches: hierarchies[i].visible(open[i]),
  });
  const rows = axis(down);
  const columns = hierarchies.length > 1 ? axis(across) : undefined;
  const squares = squaresOf(cells, rows, columns);
  const covering = cellsCovering(chosen, cells, hierarchies);
  const options = hierarchies.map(({ iri }, i): Option => [`${i}`, names.short(iri)]);

  return (
    <div class="cube">
      <p class="lead">
        Each <strong>cell</strong> is a graph of what holds at one member of every{' '}
        <strong>dimension</strong>. What a general cell says, all cells under it inherit.
      </p>
      <div class="stack">
        {hierarchies.map((hierarchy, i) => (
          <DimensionTree
            hierarchy={hierarchy}
            open={open[i]}
            onToggle={(member) => toggle(i, member)}
            addStep={addStep}
          />
        ))}
      </div>
      <div class="stack">
        <div class="panel" role="group" aria-label="Cells">
          <div class="toolbar">
            <h2 class="grow">
              {cells.length < cellCount && `The first ${amount(cells.length)} of `}
              {counted(cellCount, 'cell')}
            </h2>
            {columns && (
              <>
                <Select
                  label="Rows"
                  value={`${down}`}
                  options={options}
                  onChange={(i) => setAxes([+i, +i === across ? down : across])}
                />
                <Select
                  label="Columns"
                  value={`${across}`}
                  options={options}
                  onChange={(i) => setAxes([+i === down ? across : down, +i])}
                />
              </>
            )}
          </div>
          <CellGrid {...{ rows, columns, squares, chosen, covering }} onChoose={choose} />
          <p class="hint">
            A square counts triples. The chosen cell inherits from those with a dashed edge. Open a
            member to drill down.
          </p>
        </div>
        <CellPanel
          cell={chosen}
          covering={covering}
          neighbours={squares.flat().find((square) => square.includes(chosen)) ?? []}
          onChoose={choose}
        />
      </div>
    </div>
  );
}
