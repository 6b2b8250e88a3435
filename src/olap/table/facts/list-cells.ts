/** The cells behind a number, in place of the number. */
import { gather } from '../../../runtime/memory/buffers.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { variableName } from '../../definition/facts.js';
import { measure } from '../measures.js';
import type { TablePlan } from '../planning/plan.js';
import { chosenCells, chosenEntries } from '../rows.js';
import type { Listing } from './listing.js';
import { factPopulation } from './population.js';

/** Each cell is a row: its node, then its member in each dimension. */
export function listCells(plan: TablePlan): Listing {
  const { cube } = plan.reader;
  const cells = contributingCells(plan);
  const at = (ids: Uint32Array) => (rows: Uint32Array) => gather(ids, gather(cells, rows));
  const { variables, sortedBy } = cellColumns(plan);
  const all = [cube.cells, ...cube.dimensions.map(({ coordinates }) => coordinates)];
  const columns = new Map(variables.map((name, i) => [name, at(all[i])]));
  return { size: cells.length, columns, sortedBy };
}

export function cellColumns({ reader: { cube, levels } }: TablePlan) {
  const variables = ['cell'];
  for (const dimension of cube.dimensions) {
    const field = levels.all.find((own) => own.dimension === dimension);
    const name = variableName(field?.dimensionName ?? 'member');
    let column = name;
    for (let copy = 2; variables.includes(column); copy++) column = `${name}_${copy}`;
    variables.push(column);
  }
  return { variables, sortedBy: [...variables.slice(1), 'cell'] };
}

/** Those with a chosen fact or, without a definition, with a value of a measure. */
function contributingCells(plan: TablePlan): Uint32Array {
  const { reader, measures } = plan;
  if (!reader.facts && measures.length === 0) return chosenCells(plan);
  const populations = reader.facts
    ? [factPopulation(reader.facts).population]
    : measures.map((planned) => measure(reader, planned, () => chosenCells(plan)).population);
  const found = new TupleIndex();
  for (const population of populations) {
    const cells = gather(population.cells, chosenEntries(plan, population));
    found.addAll([cells], cells.length);
  }
  return found.column();
}
