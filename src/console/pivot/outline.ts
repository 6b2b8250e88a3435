/** Which headings of a crosstab are in view, and in what order. */
import type { Crosstab, Heading } from './crosstab.js';
import { numberOf, textOf } from './figures.js';
import type { Axis, Layout } from './layout.js';
import type { Naming } from './members.js';

export interface Line {
  heading: Heading;
  /** Whether its children are in view, which makes its numbers their total. */
  isOpen: boolean;
}

export type Order = (parent: Heading) => Heading[];

export const ownOrder: Order = (parent) => [...parent.children.values()];

const COLLATOR = new Intl.Collator(undefined, { numeric: true });

/** A member's row is above those of its children, and the total is last. */
export function rowLines(root: Heading, { rows, totals }: Layout, order: Order): Line[] {
  const isOpen = openness(root, rows);
  const below = (parent: Heading): Line[] =>
    order(parent).flatMap((heading) =>
      isOpen(heading) ? [{ heading, isOpen: true }, ...below(heading)] : { heading, isOpen: false },
    );
  const total = { heading: root, isOpen: rows.fields.length > 0 };
  return [...below(root), ...(totals || !total.isOpen ? [total] : [])];
}

/** Each total is right of its parts. */
export function columnLines(root: Heading, { columns, totals }: Layout): Line[] {
  const isOpen = openness(root, columns);
  const lines = (heading: Heading): Line[] =>
    isOpen(heading)
      ? [...ownOrder(heading).flatMap(lines), ...(totals ? [{ heading, isOpen: true }] : [])]
      : [{ heading, isOpen: false }];
  return lines(root);
}

function openness(root: Heading, { depth, toggled }: Axis) {
  const others = new Set(toggled.map((path) => root.at(path)));
  return (heading: Heading) =>
    heading.children.size > 0 && heading.members.length < depth !== others.has(heading);
}

/** Sorts the members under each parent. In either direction, those without a value are last. */
export function rowOrder(crosstab: Crosstab, { sort, measures }: Layout, nameOf: Naming): Order {
  const column = sort && crosstab.columns.at(sort.column);
  if (!sort || !column) return ownOrder;
  const sign = sort.descending ? -1 : 1;
  const measure = measures.indexOf(sort.measure ?? '');
  const keyOf = (heading: Heading) => {
    if (measure < 0) return { heading, number: NaN, text: nameOf(heading.members.at(-1)!) };
    const term = crosstab.value(heading, column, measure) ?? '';
    return { heading, number: numberOf(term), text: textOf(term) };
  };
  return (parent) =>
    ownOrder(parent)
      .map(keyOf)
      .sort(
        (a, b) =>
          Number(a.text === '') - Number(b.text === '') ||
          sign * (a.number - b.number || COLLATOR.compare(a.text, b.text)),
      )
      .map(({ heading }) => heading);
}

/** The headings that lie so many fields deep, whichever are open. */
export function headingsAt(root: Heading, depth: number, order: Order): Heading[] {
  return depth === 0 ? [root] : order(root).flatMap((child) => headingsAt(child, depth - 1, order));
}
