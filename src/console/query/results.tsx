import { useMemo, useState } from 'preact/hooks';
import { GeometryMap, MOST_GEOMETRIES } from '../map/geometry-map.js';
import { isGeometry, mayHaveGeometry } from '../map/shapes.js';
import { TermText } from '../terms/term-text.js';
import type { Term } from '../terms/term.js';
import { rowOf, type Table } from './answer.js';
import { ResultsTable } from './results-table.js';
import { RowDialog } from './row-dialog.js';

interface ResultsProps {
  table: Table;
  isComplete: boolean;
  unlabelled: boolean;
}

/** The rows, and beside them a map of the geometries in them. */
export function Results({ table, isComplete, unlabelled }: ResultsProps) {
  const [opened, open] = useState<number>();
  const { geometries, rows } = useMemo(
    () => geometriesIn(isComplete ? table : { ...table, lines: [] }),
    [table.lines, isComplete],
  );
  const describe = (index: number) =>
    rowOf(table, rows[index])
      .filter((term) => term && !isGeometry(term))
      .map((term, i) => [i > 0 && ' · ', <TermText term={term} />]);
  return (
    <div class="results-and-map">
      <ResultsTable table={table} unlabelled={unlabelled} onOpen={open} />
      {geometries.length > 0 && (
        <GeometryMap geometries={geometries} describe={describe} onPick={(i) => open(rows[i])} />
      )}
      {opened !== undefined && (
        <RowDialog table={table} index={opened} onClose={() => open(undefined)} />
      )}
    </div>
  );
}

/** Each distinct geometry, with the first row that has it. */
function geometriesIn(table: Table): { geometries: Term[]; rows: number[] } {
  const found = new Map<Term, number>();
  for (let row = 0; row < table.lines.length && found.size <= MOST_GEOMETRIES; row++) {
    if (!mayHaveGeometry(table.lines[row])) continue;
    for (const term of rowOf(table, row))
      if (isGeometry(term) && !found.has(term)) found.set(term, row);
  }
  return { geometries: [...found.keys()], rows: [...found.values()] };
}
