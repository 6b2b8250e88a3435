/** The rows of a table, totals included, before they are ordered: one statement for each population. */
import { placing } from '../../olap/definition/refusal.js';
import { wrongParameter } from '../../olap/refusal.js';
import type { TablePlan } from '../../olap/table/planning/plan.js';
import type { Rows } from '../../olap/table/rows.js';
import { integerValue, termOf, valueOf } from '../../rdf/value.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { IdList, newIds } from '../../runtime/memory/buffers.js';
import { Dictionary } from '../../store/dictionary/dictionary.js';
import { tallyGroups, type Groups } from './groups.js';
import { measure, type Measured } from './measures.js';
import { chosenCells, placingOf } from './placing.js';
import type { SparkReader } from './reader.js';

/** Node orders the rows, and so holds them all. */
const MOST_ROWS = 5_000_000;

export async function computeRows(plan: TablePlan, reader: SparkReader): Promise<Rows> {
  const { outline, units, derivation } = reader;
  const measured: Measured[] = [];
  for (const planned of plan.measures)
    measured.push(await measure(reader, planned, () => chosenCells(plan, reader)));

  const rows = new RowCollector(plan);
  const keys = plan.by.map((_, i) => `b${i}`);
  const populations = new Set([units?.population, ...measured.map((own) => own.population)]);
  if (measured.length > 0) populations.delete(undefined);
  // Without facts or measures, the rows are those of the cells.
  for (const population of populations) {
    const placed = placingOf(plan, reader, units && population === units.population);
    const places = [...measured.keys()].filter((i) => measured[i].population === population);
    const wanted = places.flatMap((i) => measured[i].wanted);
    await population?.widen(wanted, measured[places[0]]?.derivation ?? derivation);
    const tallies = places.map((i) => {
      const refusal = (problem: string) => wrongParameter(`measures[${i}]`, problem);
      return { tally: placing(refusal, () => measured[i].tally()), refusal };
    });
    const grouping = {
      rows: placed.of(population?.view ?? outline.cells),
      keys,
      sets: plan.sets,
      repeats: tallies.length > 0 && (placed.repeats || population!.repeats),
    };
    for await (const groups of tallyGroups(grouping, tallies, derivation.workspace))
      rows.add(groups, places);
  }
  return rows.finish();
}

/** Joins the groups of all populations by their ranks. */
class RowCollector {
  private readonly rows: TupleIndex;
  private readonly dictionary = new Dictionary();
  /** For each measure, the rows that have a value, and those values. */
  private readonly found: { rows: IdList; values: IdList }[];

  constructor(private readonly plan: TablePlan) {
    this.rows = new TupleIndex(Math.max(1, plan.by.length));
    this.found = plan.measures.map(() => ({ rows: new IdList(), values: new IdList() }));
    // As in SQL, the total of nothing is a row too.
    if (plan.sets.some((set) => set.length === 0)) this.number([], 1);
  }

  /** `places` has each tally's place among the measures. */
  add({ keys, outcomes, size }: Groups, places: number[]): void {
    const numbers = this.number(keys, size);
    if (this.rows.size > MOST_ROWS) {
      const what = `a table of more than ${MOST_ROWS} rows, before "limit",`;
      throw new QuadcubeError('unsupported', `On Spark, ${what} is not supported. Use a roll-up.`);
    }
    outcomes.forEach((own, tally) => {
      const { rows, values } = this.found[places[tally]];
      own.forEach(({ value }, group) => {
        if (!value) return;
        rows.push(numbers[group]);
        values.push(this.dictionary.intern(termOf(value)));
      });
    });
  }

  finish(): Rows {
    const { plan, rows, dictionary } = this;
    const columns = this.found.map((own) => {
      const column = newIds(rows.size);
      own.rows.view().forEach((row, i) => (column[row] = own.values.ids[i]));
      return column;
    });
    const none = plan.measures.map((own) =>
      own.function.startsWith('count') ? integerValue(0) : undefined,
    );
    return {
      size: rows.size,
      ranks: plan.by.map((_, i) => rows.column(i)),
      value: (i, row) => (columns[i][row] ? valueOf(dictionary.term(columns[i][row])) : none[i]),
    };
  }

  private number(keys: Groups['keys'], size: number): Uint32Array {
    const ranks = Array.from({ length: this.rows.width }, (_, i) =>
      keys[i] ? Uint32Array.from(keys[i], Number) : newIds(size),
    );
    return this.rows.addAll(ranks, size);
  }
}
