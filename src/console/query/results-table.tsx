import { useMemo, useState } from 'preact/hooks';
import { NamesAmong } from '../terms/name.js';
import { TermText } from '../terms/term-text.js';
import { irisIn, isLiteral, literalOf, type Term } from '../terms/term.js';
import { rowOf, type Table } from './answer.js';

const ROW_HEIGHT = 30;
const SPARE_ROWS = 10;
/** Labels are fetched, and told apart, for the block of so many rows in view and the two beside it. */
const BLOCK = 250;
/** The pixels of a character, and the characters for which a column is at least and at most wide. */
const [CHARACTER, NARROWEST, WIDEST] = [8, 12, 44];

interface ResultsTableProps {
  table: Table;
  unlabelled: boolean;
  /** Shows a row whole. */
  onOpen: (index: number) => void;
}

/** Only the rows in view are in the page. Two empty ones stand in for all before and after them. */
export function ResultsTable({ table, unlabelled, onOpen }: ResultsTableProps) {
  const [scrolled, setScrolled] = useState(0);
  const { length } = table.lines;
  const first = Math.max(0, Math.floor(scrolled / ROW_HEIGHT) - SPARE_ROWS);
  const end = Math.min(length, first + Math.ceil(innerHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
  const block = Math.floor(first / BLOCK);
  const [from, to] = [Math.max(0, block - 1) * BLOCK, Math.min(length, (block + 2) * BLOCK)];
  const iris = useMemo(
    () => irisIn(range(from, to).flatMap((index) => rowOf(table, index))),
    [table.lines, from, to],
  );
  const widths = useMemo(() => widthsOf(table), [table.lines, Math.min(length, BLOCK)]);
  const gap = (rows: number) => <tr aria-hidden style={{ height: `${rows * ROW_HEIGHT}px` }} />;
  const onClick = ({ target }: Event, index: number) => {
    if (!(target as Element).closest('a') && !getSelection()?.toString()) onOpen(index);
  };
  const total = widths.reduce((sum, width) => sum + width, 0);
  return (
    <div
      class="results"
      role="region"
      aria-label="Results"
      tabIndex={0}
      onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
    >
      <table aria-rowcount={length + 1} style={{ minWidth: `${total + 76}px` }}>
        <thead>
          <tr>
            <th>#</th>
            {table.columns.map((name, i) => (
              <th style={{ width: `${(100 * widths[i]) / total}%` }}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {gap(first)}
          <NamesAmong iris={iris}>
            {range(first, end).map((index) => (
              <tr
                key={index}
                aria-rowindex={index + 2}
                style={{ height: `${ROW_HEIGHT}px` }}
                onClick={(event) => onClick(event, index)}
              >
                <td>
                  <button class="link" title="Show all of this row" onClick={() => onOpen(index)}>
                    {index + 1}
                  </button>
                </td>
                {rowOf(table, index).map((term) => (
                  <td>
                    <TermText term={term} unlabelled={unlabelled} />
                  </td>
                ))}
              </tr>
            ))}
          </NamesAmong>
          {gap(length - end)}
        </tbody>
      </table>
    </div>
  );
}

const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

/** In pixels, by the first rows. */
function widthsOf(table: Table): number[] {
  const rows = range(0, Math.min(table.lines.length, BLOCK)).map((index) => rowOf(table, index));
  const lengthOf = (term: Term = '') =>
    isLiteral(term) ? literalOf(term).text.length + 10 : Math.min(term.length, 30);
  return table.columns.map((name, i) => {
    const longest = Math.max(NARROWEST, name.length + 4, ...rows.map((row) => lengthOf(row[i])));
    return CHARACTER * Math.min(WIDEST, longest);
  });
}
