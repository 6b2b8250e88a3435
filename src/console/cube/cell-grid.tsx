import type { Cell } from '../api/shapes.js';
import { compact, counted } from '../widgets/amounts.js';
import { sizeOf } from './cells.js';
import type { Branch, Hierarchy } from './hierarchy.js';

export interface Axis {
  hierarchy: Hierarchy;
  branches: Branch[];
}

/** The cells of each square, by row and then column. A cube of one dimension has one column. */
export type Squares = Cell[][][];

/** A square holds the cells at its two members, and those hidden below them. */
export function squaresOf(cells: Cell[], rows: Axis, columns?: Axis): Squares {
  const indexIn = ({ hierarchy, branches }: Axis) => {
    const shown = new Set(branches);
    const indexes = new Map<Branch | undefined, number>(branches.map((branch, i) => [branch, i]));
    return (cell: Cell) => indexes.get(hierarchy.nearest(cell.coordinates[hierarchy.iri], shown));
  };
  const [rowOf, columnOf] = [indexIn(rows), columns ? indexIn(columns) : () => 0];
  const length = columns?.branches.length ?? 1;
  const squares: Squares = rows.branches.map(() => Array.from({ length }, () => []));
  for (const cell of cells) {
    const [row, column] = [rowOf(cell), columnOf(cell)];
    if (row !== undefined && column !== undefined) squares[row][column].push(cell);
  }
  return squares;
}

interface CellGridProps {
  rows: Axis;
  columns?: Axis;
  squares: Squares;
  chosen: Cell;
  covering: Cell[];
  nameOf: (iri: string) => string;
  onChoose: (cell: Cell) => void;
}

const totalOf = (cells: Cell[]) => cells.reduce((sum, cell) => sum + sizeOf(cell), 0);

export function CellGrid(props: CellGridProps) {
  const { rows, columns, squares, chosen, covering, onChoose } = props;
  const largest = squares.flat().reduce((most, cells) => Math.max(most, totalOf(cells)), 1);
  const nameOf = (branch: Branch) => props.nameOf(branch.member.iri);

  const square = (cells: Cell[], place: Branch[]) => {
    if (cells.length === 0) return <span class="square" />;
    const total = totalOf(cells);
    const share = Math.sqrt(total / largest);
    const content = `${counted(total, 'triple')} in ${counted(cells.length, 'cell')}`;
    const label = `${place.map(nameOf).join(', ')}: ${content}`;
    const covers = cells.some((cell) => covering.includes(cell));
    return (
      <button
        class={`square ${covers ? 'covering' : ''}`}
        style={{ '--share': `${8 + 50 * share}%` }}
        aria-label={label}
        title={label}
        aria-pressed={cells.includes(chosen)}
        onClick={() => onChoose(cells[0])}
      >
        {compact(total)}
        {cells.length > 1 && <small>{compact(cells.length)} cells</small>}
      </button>
    );
  };

  return (
    <div class="grid">
      <table>
        {columns && (
          <thead>
            <tr>
              <td />
              {columns.branches.map((branch) => (
                <th scope="col" title={branch.member.iri} class={kindOf(branch)}>
                  {nameOf(branch)}
                </th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {rows.branches.map((branch, row) => (
            <tr key={branch.member.iri}>
              <th
                scope="row"
                title={branch.member.iri}
                class={kindOf(branch)}
                style={{ paddingLeft: `${branch.depth * 12}px` }}
              >
                {nameOf(branch)}
              </th>
              {squares[row].map((cells, column) => (
                <td>{square(cells, columns ? [branch, columns.branches[column]] : [branch])}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

const kindOf = ({ children }: Branch) => (children.length > 0 ? 'general' : '');
