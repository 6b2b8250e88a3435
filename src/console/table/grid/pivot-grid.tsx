/** The numbers under their headings. Only the rows and columns in view are in the page. */
import { useMemo } from 'preact/hooks';
import type { Catalog } from '../../pivot/catalog.js';
import type { Heading } from '../../pivot/crosstab.js';
import { rounded, textOf } from '../../pivot/figures.js';
import type { Spot } from '../../pivot/layout.js';
import type { Edit, Pivot } from '../../pivot/use-pivot.js';
import { GridCell, opener, type Grid } from './grid-cell.js';
import { GridHead } from './grid-head.js';
import { sizesOf } from './sizes.js';
import { ROW_HEIGHT, useViewport } from './use-viewport.js';

interface PivotGridProps {
  pivot: Pivot;
  catalog: Catalog;
  drill?: Spot;
  edit: Edit;
}

/** The number that is drilled into. */
interface Chosen {
  row?: Heading;
  column?: Heading;
  measure?: string;
}

export function PivotGrid({ pivot, catalog, drill, edit }: PivotGridProps) {
  const { crosstab, rows, columns, measures } = pivot;
  const { depth, widthsIn } = useMemo(() => sizesOf(pivot), [pivot]);
  const width = columns.length * measures.length;
  const { handlers, firstRow, endRow, side, columnWidth, ...shown } = useViewport({
    headRows: depth + 1,
    rows: rows.length,
    columns: width,
    widthsIn,
  });
  const { firstColumn, endColumn } = shown;
  const grid = { pivot, catalog, edit, ...shown };
  const chosen = drill && {
    row: crosstab.rows.at(drill.rows),
    column: crosstab.columns.at(drill.columns),
    measure: drill.measure,
  };
  // The total stays in view, so its row is always in the page.
  const end = rows.at(-1)?.heading === crosstab.rows ? rows.length - 1 : rows.length;
  const row = (index: number) => <GridRow key={index} {...{ grid, index, depth, chosen }} />;
  const gap = (count: number) =>
    count > 0 && <tr aria-hidden="true" style={{ height: `${count * ROW_HEIGHT}px` }} />;
  const pixels = (count: number) => ({ width: `${count}px` });

  return (
    <div class="crosstab" {...handlers}>
      <div style={pixels(side + width * columnWidth)}>
        <table
          role="grid"
          aria-label="Pivot table"
          aria-rowcount={depth + 1 + rows.length}
          aria-colcount={1 + width}
          style={{ ...pixels(side + endColumn * columnWidth), '--side': `${side}px` }}
        >
          <colgroup>
            <col style={pixels(side)} />
            {firstColumn > 0 && <col style={pixels(firstColumn * columnWidth)} />}
            {Array.from({ length: endColumn - firstColumn }, () => (
              <col style={pixels(columnWidth)} />
            ))}
          </colgroup>
          <GridHead grid={grid} depth={depth} />
          <tbody>
            {gap(firstRow)}
            {rows.slice(firstRow, Math.min(endRow, end)).map((_, i) => row(firstRow + i))}
            {gap(end - endRow)}
          </tbody>
          {end < rows.length && <tfoot>{row(end)}</tfoot>}
        </table>
      </div>
    </div>
  );
}

function GridRow(props: { grid: Grid; index: number; depth: number; chosen?: Chosen }) {
  const { grid, index, depth, chosen } = props;
  const { pivot, edit, active, firstColumn, endColumn } = grid;
  const { crosstab, layout, columns, measures, nameOf } = pivot;
  const { heading, isOpen } = pivot.rows[index];
  const member = heading.members.at(-1);

  const figure = (column: number) => {
    const across = columns[Math.floor(column / measures.length)];
    const place = column % measures.length;
    const measure = measures[place].id;
    const term =
      isOpen && !layout.totals ? undefined : crosstab.value(heading, across.heading, place);
    const isChosen =
      chosen?.row === heading && chosen.column === across.heading && chosen.measure === measure;
    const drill = () =>
      edit((own) => ({
        ...own,
        drill: { rows: heading.path, columns: across.heading.path, measure },
      }));
    const looks = [place === 0 && 'edge', across.isOpen && 'total', isChosen && 'chosen'];
    return (
      <GridCell
        key={column}
        {...{ row: index, column, active }}
        look={['figure', ...looks.filter(Boolean)].join(' ')}
        title={term === '' ? 'No value' : term && textOf(term)}
        button={term === undefined ? undefined : { onClick: drill }}
      >
        {term === '' ? '–' : term && rounded(term)}
      </GridCell>
    );
  };
  return (
    <tr aria-rowindex={depth + 2 + index} class={isOpen ? 'total' : undefined}>
      <GridCell
        {...{ row: index, column: -1, active }}
        scope="row"
        look={member ? 'side member' : 'side'}
        indent={Math.max(0, heading.members.length - 1)}
        title={member && `${nameOf(member)}\n${member.key}`}
        button={opener(grid, 'rows', heading, isOpen)}
      >
        {member ? nameOf(member) : 'Total'}
      </GridCell>
      {firstColumn > 0 && <td aria-hidden="true" />}
      {Array.from({ length: endColumn - firstColumn }, (_, i) => figure(firstColumn + i))}
    </tr>
  );
}
