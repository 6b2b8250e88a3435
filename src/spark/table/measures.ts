/** From a planned measure to the population that it counts, the columns that it reads, and its tally. */
import { needsNumbers } from '../../olap/graph/partials.js';
import { severalValues } from '../../olap/summary/read.js';
import { ALL_ERRORS, keyOf, NO_STATEMENTS } from '../../olap/table/measures.js';
import type { PlannedMeasure } from '../../olap/table/planning/plan-measures.js';
import { notANumber } from '../../olap/tallies/tally-values.js';
import type { Term } from '../../rdf/term.js';
import { Derivation } from '../olap/outline/derivation.js';
import type { Sql } from '../sql/text.js';
import type { Population } from './populations/population.js';
import { solutionOf, solutionPopulation } from './populations/solutions.js';
import { statementPopulation, subjectOf } from './populations/statements.js';
import type { SparkReader } from './reader.js';
import { storedParts, summaryTally } from './tallies/summaries.js';
import type { Tally } from './tallies/tally.js';
import { countTally, FORMS, valueTally } from './tallies/values.js';
import type { WantedColumn } from './values/column.js';
import { valuesOf } from './values/follow.js';
import { valueColumn, type Form, type ValueColumn } from './values/value-columns.js';

export interface Measured {
  population: Population;
  /** That which keeps the population. */
  derivation: Derivation;
  wanted: WantedColumn<ValueColumn>[];
  /** For when the population has those columns. It refuses values that the function cannot take. */
  tally(): Tally;
}

/** `chosenCells` gives a relation of the cells that are in some row. */
export async function measure(
  reader: SparkReader,
  planned: PlannedMeasure,
  chosenCells: () => Sql,
): Promise<Measured> {
  const { outline, derivation } = reader;
  if (planned.kind === 'statements') {
    const population = await statementPopulation(planned.property, outline, derivation);
    if (population.size === 0) reader.warn({ ...NO_STATEMENTS, example: planned.property });
    return ofOwnValues(planned, population, derivation, subjectOf);
  }
  if (planned.kind !== 'pattern') return measureUnits(reader, planned);
  // The solutions are those of this table's cells, so they go with the request.
  const passing = new Derivation(derivation.snapshot, derivation.workspace);
  const population = await solutionPopulation(planned, chosenCells(), outline, passing);
  if (planned.value) return ofOwnValues(planned, population, passing, solutionOf);
  return { population, derivation: passing, wanted: [], tally: countTally };
}

/** For a measure of a defined cube's facts or summaries. */
export function measureUnits(reader: SparkReader, planned: PlannedMeasure): Measured {
  const { derivation } = reader;
  const [facts, { population }] = [reader.facts!, reader.units!];
  const shared = { population, derivation };
  if (planned.kind !== 'facts') {
    const { definition } = facts;
    return ofStored(reader, storedParts(definition, planned.name), (columns) =>
      summaryTally(definition, planned.name, columns, derivation.workspace),
    );
  }
  const { source } = planned;
  if ('route' in source && source.route.steps.length === 0)
    return { ...shared, wanted: [], tally: countTally };
  const wanted = wantedValues(FORMS[planned.function], keyOf(source), derivation, () =>
    valuesOf(population.units(), source, facts, derivation),
  );
  const tally = () => {
    const column = population.column(wanted);
    if ('expression' in source && column.count === 0 && population.size > 0)
      reader.warn({ ...ALL_ERRORS, example: planned.name });
    return checkedTally(planned, column, derivation, (fact) => fact);
  };
  return { ...shared, wanted: [wanted], tally };
}

/** For a tally of these properties of the summaries. */
export function ofStored(
  { facts, units, derivation }: SparkReader,
  parts: [Term, Form][],
  tallyOf: (columns: ValueColumn[]) => Tally,
): Measured {
  const { population } = units!;
  const wanted = parts.map(([predicate, form]) =>
    wantedValues(form, predicate, derivation, () => {
      const route = { steps: [{ type: 'link', predicate } as const] };
      return valuesOf(population.units(), { route }, facts!, derivation);
    }),
  );
  const checked = ([predicate, form]: [Term, Form], i: number) => {
    const column = population.column(wanted[i]);
    const { fullest, stray } = column;
    if (fullest !== undefined) throw severalValues(fullest, predicate);
    if (stray && form === 'numbers') throw notANumber('sum', stray.unit, stray.t);
    return column;
  };
  return { population, derivation, wanted, tally: () => tallyOf(parts.map(checked)) };
}

/** For a population whose table has each unit's value as `t`. */
function ofOwnValues(
  planned: PlannedMeasure,
  population: Population,
  derivation: Derivation,
  nameOf: (unit: string) => string,
): Measured {
  const wanted = wantedValues(FORMS[planned.function], 't', derivation, () =>
    Promise.resolve(`(SELECT * FROM ${population.units('t')} WHERE t IS NOT NULL)`),
  );
  const tally = () => checkedTally(planned, population.column(wanted), derivation, nameOf);
  return { population, derivation, wanted: [wanted], tally };
}

function wantedValues(
  form: Form,
  source: unknown,
  derivation: Derivation,
  values: () => Promise<Sql>,
): WantedColumn<ValueColumn> {
  return {
    key: [form, source],
    derive: async (name) => valueColumn(name, form, await values(), derivation),
  };
}

function checkedTally(
  { function: name }: PlannedMeasure,
  column: ValueColumn,
  { workspace }: Derivation,
  nameOf: (unit: string) => string,
): Tally {
  const { stray } = column;
  if (stray && needsNumbers(name)) throw notANumber(name, nameOf(stray.unit), stray.t);
  return valueTally(name, column, workspace);
}
