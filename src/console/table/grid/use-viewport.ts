/** Which part of a grid is in the page, and the one cell of it that the keyboard is at. */
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useSize } from '../../widgets/use-size.js';

/** The headings above the numbers have rows below 0, and those beside them the column -1. */
export interface Position {
  row: number;
  column: number;
}

export interface Extent {
  headRows: number;
  rows: number;
  columns: number;
  /** In pixels: the width of the headings at the side and of each column, given that of the view. */
  widthsIn: (room: number) => [side: number, column: number];
}

/** In pixels, as the style has it. */
export const ROW_HEIGHT = 30;
/** The rows and columns beyond each edge that are in the page too, so scrolling shows no gap. */
const [SPARE_ROWS, SPARE_COLUMNS] = [8, 2];

const within = (value: number, least: number, most: number) =>
  Math.max(least, Math.min(value, most));

export function useViewport({ headRows, rows, columns, widthsIn }: Extent) {
  const scroller = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(scroller);
  const [[top, left], setCorner] = useState<number[]>([0, 0]);
  const [wanted, setWanted] = useState<Position>({ row: 0, column: 0 });
  const takesFocus = useRef(false);

  const [side, columnWidth] = widthsIn(width);
  const pageRows = Math.max(1, Math.floor(height / ROW_HEIGHT) - headRows - 1);
  const range = (first: number, shown: number, spare: number, length: number) => {
    const start = within(first, 0, length - shown);
    return [Math.max(0, start - spare), Math.min(length, start + shown + spare)];
  };
  const [firstRow, endRow] = range(top, pageRows + 2, SPARE_ROWS, rows);
  const [firstColumn, endColumn] = range(
    left,
    Math.ceil(width / columnWidth),
    SPARE_COLUMNS,
    columns,
  );
  // The Tab key must find a cell, also when the mouse has scrolled away from the last one.
  const active = {
    row:
      wanted.row < 0 || rows === 0
        ? within(wanted.row, -headRows, -1)
        : within(wanted.row, firstRow, endRow - 1),
    column:
      wanted.column < 0 || columns === 0 ? -1 : within(wanted.column, firstColumn, endColumn - 1),
  };

  const onScroll = () => {
    const { scrollTop, scrollLeft } = scroller.current!;
    const corner = [Math.floor(scrollTop / ROW_HEIGHT), Math.floor(scrollLeft / columnWidth)];
    if (corner[0] !== top || corner[1] !== left) setCorner(corner);
  };
  const moveTo = (row: number, column: number) => {
    const to = { row: within(row, -headRows, rows - 1), column: within(column, -1, columns - 1) };
    const own = scroller.current!;
    const reveal = (at: number, index: number, size: number, room: number) =>
      index < 0 ? at : Math.min(index * size, Math.max(at, (index + 1) * size - room));
    // The total's row may cover the last one in view.
    const room = own.clientHeight - (headRows + 1) * ROW_HEIGHT;
    own.scrollTop = reveal(own.scrollTop, to.row, ROW_HEIGHT, room);
    own.scrollLeft = reveal(own.scrollLeft, to.column, columnWidth, own.clientWidth - side);
    takesFocus.current = true;
    onScroll();
    setWanted(to);
  };
  useLayoutEffect(() => {
    if (!takesFocus.current) return;
    takesFocus.current = false;
    scroller.current!.querySelector<HTMLElement>('[tabindex="0"]')?.focus({ preventScroll: true });
  });

  const onKeyDown = (event: KeyboardEvent) => {
    const { row, column } = active;
    const span = positionOf(event.target);
    const isFar = event.ctrlKey || event.metaKey;
    const to = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, (span?.column ?? column) - 1],
      ArrowRight: [row, span?.end ?? column + 1],
      PageUp: [Math.max(0, row - pageRows), column],
      PageDown: [row + pageRows, column],
      Home: [isFar ? 0 : row, -1],
      End: [isFar ? rows : row, columns],
    }[event.key];
    if (!to || event.altKey) return;
    event.preventDefault();
    moveTo(to[0], to[1]);
  };
  const onFocusIn = ({ target }: FocusEvent) => {
    const own = positionOf(target);
    if (own && (own.row !== active.row || active.column < own.column || active.column >= own.end))
      setWanted(own);
  };
  const handlers = { ref: scroller, onScroll, onKeyDown, onFocusIn };
  return { handlers, firstRow, endRow, firstColumn, endColumn, side, columnWidth, active };
}

function positionOf(target: EventTarget | null) {
  const cell = (target as HTMLElement).closest<HTMLTableCellElement>('[data-row]');
  if (!cell) return undefined;
  const column = Number(cell.dataset.column);
  return { row: Number(cell.dataset.row), column, end: column + cell.colSpan };
}
