/** How much room a grid's parts need. All columns are equally wide, so a place follows from an index. */
import type { Line } from '../../pivot/outline.js';
import type { Pivot } from '../../pivot/use-pivot.js';

/** In pixels, as the style has them: the space around a cell's text, a mark before it, and one indentation. */
const [PADDING, MARK, INDENT] = [24, 17, 16];
/** The texts that are measured, the longest first. */
const MOST_MEASURED = 200;

const most = (numbers: number[]) => numbers.reduce((found, own) => Math.max(found, own), 0);

/** In pixels, in the bold letters of headings and totals. */
function widestOf(texts: string[]): number {
  const canvas = new OffscreenCanvas(1, 1).getContext('2d')!;
  canvas.font = `600 13px ${getComputedStyle(document.body).fontFamily}`;
  const longest = texts.toSorted((a, b) => b.length - a.length).slice(0, MOST_MEASURED);
  return most(longest.map((text) => canvas.measureText(text).width));
}

/** `depth` is how many rows of members are above the numbers. A long name may be cut to fit, and a number never is. */
export function sizesOf({ crosstab, layout, rows, columns, measures, nameOf, titleOf }: Pivot) {
  const depthOf = (lines: Line[]) => most(lines.map(({ heading }) => heading.members.length));
  const namesOf = (lines: Line[]) =>
    lines.flatMap(({ heading }) => heading.members.slice(-1).map(nameOf));
  const fields = [
    layout.rows.fields.map(titleOf).join(' › '),
    ...layout.columns.fields.map(titleOf),
  ];
  const indented = widestOf(namesOf(rows)) + INDENT * (depthOf(rows) - 1);
  const beside = PADDING + MARK + Math.max(indented, widestOf(fields));
  const above = Math.max(
    PADDING + MARK + widestOf(measures.map(({ title }) => title)),
    (PADDING + MARK + widestOf(namesOf(columns))) / measures.length,
  );
  const forNumbers = PADDING + widestOf(['0'.repeat(crosstab.longestFigure)]);

  function widthsIn(room: number): [side: number, column: number] {
    const side = Math.max(110, Math.min(beside, 340, 0.42 * room));
    const column = Math.max(forNumbers, Math.min(above, Math.max(125, 0.22 * room)));
    return [Math.ceil(side), Math.ceil(column)];
  }
  return { depth: depthOf(columns), widthsIn };
}
