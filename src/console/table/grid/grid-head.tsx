import type { Heading } from '../../pivot/crosstab.js';
import { isSortedBy, sortedBy } from '../../pivot/edits.js';
import type { Sort } from '../../pivot/layout.js';
import { GridCell, opener, type Grid } from './grid-cell.js';

/** A row of members for each field in view across, and then one of measures. */
export function GridHead({ grid, depth }: { grid: Grid; depth: number }) {
  const { pivot, edit, active, firstColumn, endColumn } = grid;
  const { layout, columns, measures, nameOf, titleOf } = pivot;
  const shown = Array.from({ length: endColumn - firstColumn }, (_, i) => {
    const column = firstColumn + i;
    const line = columns[Math.floor(column / measures.length)];
    return { ...line, column, measure: measures[column % measures.length] };
  });
  const sorter = (by: Omit<Sort, 'descending'>) => ({
    sort:
      layout.sort && isSortedBy(layout.sort, by)
        ? layout.sort.descending
          ? ('descending' as const)
          : ('ascending' as const)
        : undefined,
    button: { onClick: () => edit((own) => sortedBy(own, by)) },
  });

  const members = (level: number) => {
    const above = shown.map(({ heading }) => ancestorOf(heading, level + 1));
    return shown.map(({ heading, column, isOpen }, i) => {
      if (above[i] === above[i - 1]) return null;
      const own = above[i];
      const span = above.lastIndexOf(own) - i + 1;
      const place = { row: level - depth - 1, column, span, active, key: `${column} ${level}` };
      const look = `edge ${isOpen && own === heading ? 'total' : ''}`;
      if (own.members.length > level) {
        const member = own.members[level];
        const button = opener(grid, 'columns', own, own !== heading || isOpen);
        const title = `${nameOf(member)}\n${member.key}`;
        return (
          <GridCell {...{ ...place, button, title }} scope="col" look="edge member">
            {nameOf(member)}
          </GridCell>
        );
      }
      const isTotal = isOpen && own.members.length === level;
      return (
        <GridCell {...{ ...place, look }} scope={isTotal ? 'col' : undefined}>
          {isTotal && 'Total'}
        </GridCell>
      );
    });
  };

  const down = layout.rows.fields.map(titleOf).join(' › ');
  return (
    <thead>
      {layout.columns.fields.slice(0, depth).map((field, level) => (
        <tr aria-rowindex={level + 1}>
          <GridCell
            row={level - depth - 1}
            column={-1}
            active={active}
            scope="row"
            look="side across"
          >
            {titleOf(field)}
          </GridCell>
          {firstColumn > 0 && <td aria-hidden="true" />}
          {members(level)}
        </tr>
      ))}
      <tr aria-rowindex={depth + 1} class="measures">
        <GridCell
          {...{ row: -1, column: -1, active, look: 'side' }}
          {...(down && { scope: 'col', title: `${down}: sort by name`, ...sorter({ column: [] }) })}
        >
          {down}
        </GridCell>
        {firstColumn > 0 && <td aria-hidden="true" />}
        {shown.map(({ heading, column, measure, isOpen }) => (
          <GridCell
            key={column}
            {...{ row: -1, column, active, title: `${measure.title}: sort by this column` }}
            {...sorter({ column: heading.path, measure: measure.id })}
            scope="col"
            look={`figure ${measure === measures[0] ? 'edge' : ''} ${isOpen ? 'total' : ''}`}
          >
            {measure.title}
          </GridCell>
        ))}
      </tr>
    </thead>
  );
}

/** The heading itself, if it lies no deeper. */
function ancestorOf(heading: Heading, depth: number): Heading {
  return heading.members.length > depth ? ancestorOf(heading.parent!, depth) : heading;
}
