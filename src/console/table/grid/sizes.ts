/** How much room a grid's parts need. All columns are equally wide, so a place follows from an index. */
import type { Line } from '../../pivot/outline.js';
import type { Pivot } from '../../pivot/use-pivot.js';

/** In pixels: a bold digit, a usual letter, and the space around a cell's text. */
const [DIGIT, LETTER, PADDING] = [9.1, 7.2, 22];

function most<Item>(items: Item[], size: (item: Item) => number): number {
  return items.reduce((found, item) => Math.max(found, size(item)), 0);
}

/** `depth` is how many rows of members are above the numbers. A name may be cut to fit, and a number never is. */
export function sizesOf({ crosstab, layout, rows, columns, measures, nameOf, titleOf }: Pivot) {
  const nameLength = ({ heading: { members } }: Line) =>
    members.length > 0 ? nameOf(members.at(-1)!).length + 3 : 0;
  const fields = [
    layout.rows.fields.map(titleOf).join(' › '),
    ...layout.columns.fields.map(titleOf),
  ];
  const beside = Math.max(
    most(rows, (row) => nameLength(row) + 2 * row.heading.members.length),
    most(fields, ({ length }) => length + 3),
  );
  const above = Math.max(
    most(measures, ({ title }) => title.length + 2),
    most(columns, nameLength) / measures.length,
  );
  const forNumbers = PADDING + DIGIT * Math.max(5, crosstab.longestFigure);
  const forNames = PADDING + LETTER * Math.min(above, 28);

  function widthsIn(room: number): [side: number, column: number] {
    const side = Math.round(Math.max(110, Math.min(16 + LETTER * beside, 340, 0.42 * room)));
    const toFit = Math.floor((room - side) / (columns.length * measures.length));
    // Names give way a little, if that brings all columns into view.
    const wished = toFit > 0.85 * forNames ? Math.min(toFit, forNames) : forNames;
    return [side, Math.ceil(Math.max(forNumbers, Math.min(wished, 0.29 * room)))];
  }
  return { depth: most(columns, ({ heading }) => heading.members.length), widthsIn };
}
