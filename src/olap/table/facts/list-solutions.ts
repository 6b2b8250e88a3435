/** The solutions that a measure's pattern counts, in place of their number. */
import { gather, mapIds, sequence } from '../../../runtime/memory/buffers.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { ownersOf, pickLists } from '../../rows/lists.js';
import { matchInCells, type PatternMeasure } from '../pattern.js';
import type { TablePlan } from '../planning/plan.js';
import { chosenCells } from '../rows.js';
import type { Listing } from './listing.js';

/** A name for the cell that none of the pattern's variables has. */
export function cellColumn(names: string[]): string {
  let column = 'cell';
  while (names.includes(column)) column += '_';
  return column;
}

/** A solution is one row or, with `"per": "cell"`, one for each cell where it holds. */
export function listSolutions(
  plan: TablePlan,
  { query, per }: PatternMeasure,
  dictionary: Dictionary,
): Listing {
  const { cube } = plan.reader;
  const chosen = chosenCells(plan);
  const { solutions, held, contextOf } = matchInCells(cube, query, chosen, dictionary);
  const names = query.pattern.variables.map((variable) => variable.slice(1));
  const columns: Listing['columns'] = new Map();
  let listed = sequence(solutions.size);
  if (per === 'cell') {
    const inCells = pickLists(held, contextOf);
    // A cell without a solution may have a 0 in place of one.
    const pairs = sequence(inCells.ids.length).filter((pair) => inCells.ids[pair] !== 0);
    const cells = gather(cube.cells, gather(chosen, gather(ownersOf(inCells), pairs)));
    listed = mapIds(pairs, (pair) => inCells.ids[pair] - 1);
    columns.set(cellColumn(names), (rows) => gather(cells, rows));
  }
  names.forEach((name, slot) =>
    columns.set(name, (rows) => gather(solutions.column(slot), gather(listed, rows))),
  );
  return { size: listed.length, columns, sortedBy: [...columns.keys()] };
}
