/** What a chart draws of a pivot table: one measure, at one depth of each axis, without totals. */
import type { Heading } from '../pivot/crosstab.js';
import { numberOf, rounded } from '../pivot/figures.js';
import type { ChartKind, Spot } from '../pivot/layout.js';
import { headingsAt, ownOrder } from '../pivot/outline.js';
import type { Pivot } from '../pivot/use-pivot.js';

export interface Point {
  /** Places in `categories` and `series`. Data's text is never a channel, where "red" would be a colour. */
  category: number;
  series: number;
  /** NaN where there is none. */
  value: number;
  text: string;
  spot: () => Spot;
}

export interface ChartData {
  categories: string[];
  series: string[];
  points: Point[];
  /** What the categories, the series and the values are. */
  titles: { categories: string; series: string; measure: string };
}

/** `at` gives the row and column of a category in a series, by their places. */
export interface Source {
  categories: string[];
  series: string[];
  titles: Omit<ChartData['titles'], 'measure'>;
  at: (category: number, series: number) => [row: Heading | undefined, column: Heading | undefined];
}

/** The rows are the categories and the columns the series. One axis alone gives its last field as the series. */
export function sourceOf(pivot: Pivot, kind: ChartKind): Source {
  const { crosstab, layout, nameOf, titleOf } = pivot;
  const side = layout.rows.depth > 0 || layout.columns.depth === 0 ? 'rows' : 'columns';
  const { fields, depth } = layout[side];
  const isCrossed = side === 'rows' && layout.columns.depth > 0;
  const isSplit =
    !isCrossed && depth > 1 && sharesMembers(headingsAt(crosstab[side], depth, ownOrder));
  const cut = isSplit ? depth - 1 : depth;
  // A line runs along the members' own order, such as that of time.
  const order = side === 'rows' && kind !== 'line' ? pivot.order : ownOrder;
  const categories = headingsAt(crosstab[side], cut, order);
  const nameAll = ({ members }: Heading) => members.map(nameOf).join(' · ') || 'Total';
  const titleAll = (ids: string[]) => ids.map(titleOf).join(' · ');
  const common = { categories: categories.map(nameAll) };
  const titles = (series: string[]) => ({
    categories: titleAll(fields.slice(0, cut)),
    series: titleAll(series),
  });

  if (isCrossed) {
    const columns = headingsAt(crosstab.columns, layout.columns.depth, ownOrder);
    return {
      ...common,
      series: columns.map(nameAll),
      titles: titles(layout.columns.fields.slice(0, layout.columns.depth)),
      at: (category, series) => [categories[category], columns[series]],
    };
  }
  const members = isSplit
    ? [...new Set(categories.flatMap((own) => [...own.children.keys()]))]
    : [];
  return {
    ...common,
    series: isSplit ? members.map(nameOf) : [''],
    titles: titles(fields.slice(cut, depth)),
    at(category, series) {
      const own = isSplit
        ? categories[category].children.get(members[series])
        : categories[category];
      return side === 'rows' ? [own, crosstab.columns] : [crosstab.rows, own];
    },
  };
}

/** Each day is under one month only, so days make no series. Each airport is under many. */
function sharesMembers(headings: Heading[]): boolean {
  return new Set(headings.map(({ members }) => members.at(-1))).size < headings.length;
}

export type Range = { start: number; size: number };

/** One page of the categories, in one page of the series. */
export function dataOf(
  pivot: Pivot,
  source: Source,
  measure: number,
  across: Range,
  along: Range,
): ChartData {
  const page = (names: string[], { start, size }: Range) => names.slice(start, start + size);
  const [categories, names] = [page(source.categories, across), page(source.series, along)];
  const { id, title } = pivot.measures[measure];
  const points = names.flatMap((_, series) =>
    categories.map((_, category): Point => {
      const [row, column] = source.at(across.start + category, along.start + series);
      const term = (row && column && pivot.crosstab.value(row, column, measure)) ?? '';
      const value = numberOf(term);
      return {
        category,
        series,
        value: Number.isFinite(value) ? value : NaN,
        text: rounded(term),
        spot: () => ({ rows: row!.path, columns: column!.path, measure: id }),
      };
    }),
  );
  return { categories, series: names, points, titles: { ...source.titles, measure: title } };
}
