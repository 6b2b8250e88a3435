import type { ButtonHTMLAttributes, ComponentChildren } from 'preact';
import type { Catalog } from '../../pivot/catalog.js';
import { fieldIn } from '../../pivot/catalog.js';
import type { Heading } from '../../pivot/crosstab.js';
import { toggledAt } from '../../pivot/edits.js';
import { SIDES, type Side } from '../../pivot/layout.js';
import type { Edit, Pivot } from '../../pivot/use-pivot.js';
import type { Position } from './use-viewport.js';

/** What all parts of a grid are drawn from. */
export interface Grid {
  pivot: Pivot;
  catalog: Catalog;
  edit: Edit;
  active: Position;
  /** The columns in the page. Each measure under each heading is one. */
  firstColumn: number;
  endColumn: number;
}

interface GridCellProps extends Position {
  active: Position;
  span?: number;
  /** Makes it a heading. */
  scope?: 'row' | 'col' | 'colgroup';
  look?: string;
  sort?: 'ascending' | 'descending';
  title?: string;
  indent?: number;
  /** Makes its content a button. */
  button?: ButtonHTMLAttributes<HTMLButtonElement>;
  children?: ComponentChildren;
}

/** Only the active cell is a stop for the Tab key. */
export function GridCell(props: GridCellProps) {
  const {
    row,
    column,
    active,
    span = 1,
    scope,
    look,
    sort,
    title,
    indent,
    button,
    children,
  } = props;
  const isActive = row === active.row && active.column >= column && active.column < column + span;
  const tabIndex = isActive ? 0 : -1;
  const Tag = scope ? 'th' : 'td';
  return (
    <Tag
      {...{ scope, title }}
      class={look}
      colSpan={span}
      style={indent ? { '--depth': indent } : undefined}
      aria-colindex={column + 2}
      aria-sort={sort}
      data-row={row}
      data-column={column}
      tabIndex={button ? undefined : tabIndex}
    >
      {button ? (
        <button type="button" tabIndex={tabIndex} {...button}>
          {children}
        </button>
      ) : (
        <span>{children}</span>
      )}
    </Tag>
  );
}

/** The button of a member that can be opened: into the axis's next field, or else into a finer level. */
export function opener(
  { pivot: { layout }, catalog, edit }: Grid,
  side: Side,
  heading: Heading,
  isOpen: boolean,
) {
  const { fields } = layout[side];
  const depth = heading.members.length;
  if (depth === 0) return undefined;
  const { finer } = fieldIn(catalog, fields[depth - 1]);
  const isFree = finer !== undefined && !SIDES.some((own) => layout[own].fields.includes(finer));
  if (depth === fields.length && !isFree) return undefined;
  return {
    'aria-expanded': isOpen,
    onClick: () => edit((own) => toggledAt(own, side, heading.path, finer)),
  };
}
