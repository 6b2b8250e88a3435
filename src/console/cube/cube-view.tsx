import { useMemo, useState } from 'preact/hooks';
import type { Cell, Cube } from '../api/shapes.js';
import { usePlaceState } from '../place.js';
import { useSession } from '../session.js';
import { useLabels } from '../terms/name.js';
import { amount, counted } from '../widgets/amounts.js';
import { Select, type Option } from '../widgets/select.js';
import { Empty, Failure, Waiting } from '../widgets/states.js';
import { CellGrid, squaresOf } from './cell-grid.js';
import { CellPanel } from './cell-panel.js';
import { cellName, cellsCovering, sizeOf } from './cells.js';
import { DimensionTree, type EditJob } from './dimension-tree.js';
import { Hierarchy, type TreeState } from './hierarchy.js';

export function CubeView({ editJob }: { editJob: EditJob }) {
  const { value: cube, error } = useSession().cube;
  if (error) return <Failure error={error} />;
  if (!cube) return <Waiting>Reading the cube…</Waiting>;
  if (cube.cells.length > 0 && cube.dimensions.length > 0)
    return <Explorer cube={cube} editJob={editJob} />;
  return (
    <Empty title="This dataset has no cube">
      A cube arranges named graphs along dimensions, such as place and time. To build one, drop a
      table on the Datasets page with “Build a cube” ticked. Most operators on graphs work without.
    </Empty>
  );
}

function Explorer({ cube, editJob }: { cube: Cube; editJob: EditJob }) {
  const { names, labels } = useSession();
  const { cells, cellCount } = cube;
  const hierarchies = useMemo(() => cube.dimensions.map((each) => new Hierarchy(each)), [cube]);
  const firstStates = useMemo(() => hierarchies.map((each) => each.firstState()), [hierarchies]);
  const [changed, setChanged] = useState<{ of?: Cube; states: TreeState[] }>({ states: [] });
  const states = changed.of === cube ? changed.states : firstStates;
  const [axes, setAxesText] = usePlaceState('axes');
  const [down, across] = axesIn(axes, hierarchies.length);
  const setAxes = (both: number[]) => setAxesText(both.join());
  const [named, setNamed] = usePlaceState('cell');
  const chosen =
    cells.find(({ iri }) => iri === named) ??
    cells.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  const choose = (cell: Cell) => setNamed(cell.iri);

  const shown = hierarchies.map((hierarchy, i) => hierarchy.visible(states[i]));
  useLabels(shown.flat().map(({ member }) => member.iri));
  const nameOf = (iri: string) => labels.of(iri) ?? names.short(iri);
  const axis = (i: number) => ({ hierarchy: hierarchies[i], branches: shown[i] });
  const rows = axis(down);
  const columns = hierarchies.length > 1 ? axis(across) : undefined;
  const squares = squaresOf(cells, rows, columns);
  const covering = cellsCovering(chosen, cells, hierarchies);
  const neighbours = squares.flat().find((square) => square.includes(chosen)) ?? [];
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
            state={states[i]}
            onChange={(state) => setChanged({ of: cube, states: states.with(i, state) })}
            {...{ nameOf, editJob }}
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
          <CellGrid {...{ rows, columns, squares, chosen, covering, nameOf }} onChoose={choose} />
          <p class="hint">
            A square counts triples. The chosen cell inherits from those with a dashed edge. Open a
            member to drill down.
          </p>
        </div>
        <CellPanel iri={chosen.iri}>
          {neighbours.length > 1 && (
            <Select
              quiet
              label="Cells of this square"
              value={chosen.iri}
              options={neighbours.map((each) => [each.iri, cellName(each, { short: nameOf })])}
              onChange={setNamed}
            />
          )}
        </CellPanel>
      </div>
    </div>
  );
}

/** The places of the dimensions that run down and across. */
function axesIn(text: string | undefined, dimensions: number): number[] {
  const [down, across] = (/^\d+,\d+$/.exec(text ?? '')?.[0] ?? '0,1').split(',').map(Number);
  return down !== across && Math.max(down, across) < dimensions ? [down, across] : [0, 1];
}
