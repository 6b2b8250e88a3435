/** The rows of a table, totals included, before they are ordered. */
import type { Value } from '../../rdf/value.js';
import { checkBudget } from '../../runtime/budget.js';
import {
  gather,
  IdList,
  newIds,
  repeat,
  rowsPassing,
  sequence,
} from '../../runtime/memory/buffers.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { inParameter } from '../definition/refusal.js';
import { canCombine } from '../graph/partials.js';
import { addInBlocks } from '../rows/lists.js';
import { sizesOf, type Pairs, type Tally } from '../tallies/tally.js';
import { axesOf } from './axes.js';
import { groupEntries, onceEach, type GroupingOptions } from './grouping.js';
import { measure, type Measured } from './measures.js';
import type { TablePlan } from './planning/plan.js';
import { factPopulation, Population } from './facts/population.js';

export interface Rows {
  size: number;
  /** For each entry of `by`, each row's rank. */
  ranks: Uint32Array[];
  value(measure: number, row: number): Value | undefined;
}

/** A population in the groups of all `by` columns. */
interface Finest {
  /** Their items are units. */
  pairs: Pairs;
  /** Whether a unit is in several groups. If not, a total is made of its groups' tallies. */
  overlaps: boolean;
  /** The groups that have units, and each column's rank in them. */
  filled: Uint32Array;
  ranks: Uint32Array[];
}

export function computeRows(plan: TablePlan): Rows {
  const { reader, by, sets } = plan;
  const inMeasure = <T>(i: number, action: () => T) => inParameter(`measures[${i}]`, action);
  const measured = plan.measures.map((planned, i) =>
    inMeasure(i, () => measure(reader, planned, () => groupedCells(plan))),
  );
  const populations = [
    ...new Set([
      ...(reader.facts ? [factPopulation(reader.facts).population] : []),
      ...measured.map(({ population }) => population),
    ]),
  ];
  if (populations.length === 0) populations.push(allCells(plan));
  // A median or a distinct count keeps much for each group, so it wants no more groups than there must be.
  const mayRefine = plan.measures.every((planned) => canCombine(planned.function));
  const finest = populations.map((population, p) =>
    groupUnits(plan, population, { mayRefine, isTemporary: p === 0 }),
  );
  const ofFinest: Tally[] = [];

  const ranks = by.map(() => new IdList());
  const kinds = new IdList();
  const starts: number[] = [];
  const tallies = sets.map((set, kind) => {
    checkBudget();
    const rows = new TupleIndex(Math.max(1, set.length));
    // As in SQL, the total of nothing is a row too.
    if (set.length === 0) rows.add(0);
    const numbers = finest.map((own) =>
      addInBlocks(
        set.length > 0 ? set.map((column) => own.ranks[column]) : [newIds(own.filled.length)],
        rows,
      ),
    );
    const count = rows.size;
    starts.push(kinds.length);
    kinds.append(repeat(kind, count));
    ranks.forEach((list, column) =>
      list.append(set.includes(column) ? rows.column(set.indexOf(column)) : newIds(count)),
    );

    const regrouped: Pairs[] = [];
    return measured.map(({ population, tally, overlaps }: Measured, i) => {
      const p = populations.indexOf(population);
      const own = finest[p];
      return inMeasure(i, () =>
        overlaps || own.overlaps
          ? tally.combine((regrouped[p] ??= regroup(own, numbers[p], count)))
          : (ofFinest[i] ??= tally.combine(own.pairs)).combine({
              items: own.filled,
              groups: numbers[p],
              count,
            }),
      );
    });
  });
  return {
    size: kinds.length,
    ranks: ranks.map((list) => list.view()),
    value: (i, row) => tallies[kinds.ids[row]][i].value(row - starts[kinds.ids[row]]),
  };
}

const allCells = ({ reader: { cube } }: TablePlan) =>
  new Population(cube, sequence(cube.cells.length));

/** The population's entries that pass the table's `where`, ascending. */
export function chosenEntries(plan: TablePlan, population: Population): Uint32Array {
  const { length } = population.cells;
  return (
    groupEntries(length, axesOf({ ...plan, by: [] }, population)).pairs.items ?? sequence(length)
  );
}

export const chosenCells = (plan: TablePlan): Uint32Array => chosenEntries(plan, allCells(plan));

/** The cells in some row. A chain that stops short of a level is `(unknown)` there only beside one of `by`. */
export function groupedCells(plan: TablePlan): Uint32Array {
  const { length } = plan.reader.cube.cells;
  const { items } = groupEntries(length, axesOf(plan, allCells(plan))).pairs;
  return items ? items.filter((cell, i) => cell !== items[i - 1]) : sequence(length);
}

function groupUnits(plan: TablePlan, population: Population, options: GroupingOptions): Finest {
  const { cells, units } = population;
  const grouped = groupEntries(cells.length, axesOf(plan, population), options);
  let { pairs } = grouped;
  if (units)
    pairs = onceEach({ ...pairs, items: pairs.items ? gather(units, pairs.items) : units });
  const { items } = pairs;
  const overlaps =
    (units !== undefined || grouped.repeats) &&
    items!.some((item, i) => i > 0 && item === items![i - 1]);
  const sizes = sizesOf(pairs);
  const filled = rowsPassing(pairs.count, (group) => sizes[group] > 0);
  return {
    pairs,
    overlaps,
    filled,
    ranks: plan.by.map((_, column) => gather(grouped.ranks.get(column)!, filled)),
  };
}

/** A unit counts once in each row, however many of the row's groups it is in. */
function regroup({ pairs, filled }: Finest, rows: Uint32Array, count: number): Pairs {
  const rowOf = newIds(pairs.count);
  filled.forEach((group, i) => (rowOf[group] = rows[i]));
  return onceEach({ items: pairs.items, groups: gather(rowOf, pairs.groups), count });
}
