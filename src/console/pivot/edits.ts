/** What the user can do to a layout. Each edit drops what would no longer fit. */
import type { Condition } from '../api/table.js';
import { SIDES, axisOf, type Layout, type Path, type Side, type Sort } from './layout.js';

export const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

function withFields(layout: Layout, side: Side, fields: string[]): Layout {
  if (isSame(fields, layout[side].fields)) return layout;
  const sort = side === 'columns' && layout.sort?.column.length ? undefined : layout.sort;
  return { ...layout, [side]: axisOf(fields), sort, drill: undefined };
}

export function withoutField(layout: Layout, field: string): Layout {
  return SIDES.reduce(
    (left, side) =>
      withFields(
        left,
        side,
        left[side].fields.filter((id) => id !== field),
      ),
    layout,
  );
}

/** Puts a field at a place of an axis, by default the last, and takes it from where it was. */
export function withField(layout: Layout, side: Side, field: string, place = Infinity): Layout {
  const without = withoutField(layout, field);
  return withFields(without, side, without[side].fields.toSpliced(place, 0, field));
}

export function swapped(layout: Layout): Layout {
  const { rows, columns } = layout;
  return { ...layout, rows: columns, columns: rows, sort: undefined, drill: undefined };
}

export function withMeasures(layout: Layout, measures: string[]): Layout {
  const kept = <Part extends { measure?: string }>(part?: Part) =>
    part?.measure === undefined || measures.includes(part.measure) ? part : undefined;
  const charted = measures.find((id) => id === layout.charted);
  return { ...layout, measures, sort: kept(layout.sort), drill: kept(layout.drill), charted };
}

export function withFilter(layout: Layout, field: string, condition?: Condition): Layout {
  const where = { ...layout.where };
  if (condition) where[field] = condition;
  else delete where[field];
  return { ...layout, where, drill: undefined };
}

/** A member of the axis's last field opens into `finer`, which then joins the axis. */
export function toggledAt(layout: Layout, side: Side, path: Path, finer?: string): Layout {
  const { fields, depth, toggled } = layout[side];
  const others = toggled.filter((other) => !isSame(other, path));
  const axis = {
    fields: finer && path.length === fields.length ? [...fields, finer] : fields,
    depth,
    toggled: others.length < toggled.length ? others : [...toggled, path],
  };
  return { ...layout, [side]: axis };
}

export function openedTo(layout: Layout, side: Side, depth: number): Layout {
  return { ...layout, [side]: { ...layout[side], depth, toggled: [] } };
}

/** Numbers go from the greatest first, and names from A. A third time gives the members' own order. */
export function sortedBy(layout: Layout, by: Omit<Sort, 'descending'>): Layout {
  const first = by.measure !== undefined;
  const { sort } = layout;
  if (!sort || !isSortedBy(sort, by)) return { ...layout, sort: { ...by, descending: first } };
  return { ...layout, sort: sort.descending === first ? { ...by, descending: !first } : undefined };
}

export const isSortedBy = (sort: Sort, by: Omit<Sort, 'descending'>) =>
  sort.measure === by.measure && isSame(sort.column, by.column);
