/** The facts behind a number, in place of the number. */
import type { Term } from '../../../rdf/term.js';
import { ranksOf } from '../../../sparql/expressions/ranks.js';
import { gather, IdList, mapIds, repeat, rowsPassing } from '../../../runtime/memory/buffers.js';
import { dropRepeats } from '../../../runtime/arrays/sort.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { TYPE } from '../../cube/vocabulary.js';
import { variableName, type Facts, type Route } from '../../definition/facts.js';
import { localName } from '../../definition/keys.js';
import { evaluationIn, valuesAlong } from '../../definition/measure-values.js';
import { inParameter } from '../../definition/refusal.js';
import { wrongParameter } from '../../refusal.js';
import { IdSet } from '../../rows/id-set.js';
import { listAt, type Lists } from '../../rows/lists.js';
import { allBatches, WHOLE } from '../../rows/quad-batches.js';
import { statementsOf } from '../measures.js';
import type { TablePlan } from '../planning/plan.js';
import { listSolutions } from './list-solutions.js';
import type { Listing } from './listing.js';
import { factPopulation } from './population.js';
import { chosenCells, chosenEntries } from '../rows.js';

export function listFacts(plan: TablePlan, dictionary: Dictionary): Listing {
  const { reader, measures } = plan;
  const { facts } = reader;
  checkListable(plan);
  if (measures.length === 1 && measures[0].kind === 'pattern')
    return listSolutions(plan, measures[0], dictionary);
  if (!facts) return listStatements(plan);
  const nodes = listedFacts(plan);
  const columns: Listing['columns'] = new Map([['fact', (rows) => gather(nodes, rows)]]);
  for (const { name, column, route } of listedColumns(plan, factColumns(facts, nodes))) {
    columns.set(column, (rows) => {
      const values = valuesAlong(facts, route, gather(nodes, rows));
      return values.starts ? firstValues(plan, name, values, rows) : values.ids;
    });
  }
  return { size: nodes.length, columns, sortedBy: ['fact'] };
}

export function checkListable({ reader, measures }: TablePlan): void {
  const problem = reader.isRolledUp
    ? 'The cube is rolled up, so it has none. Ask the cube that it was made of.'
    : measures.length > 1 &&
      measures.some(({ kind }) => kind === 'pattern') &&
      "A pattern's solutions cannot be listed together with those of another measure.";
  if (problem) throw wrongParameter('facts', problem);
}

/** Gives each of the facts' columns a variable of its own, besides `fact`. */
export function listedColumns({ reader }: TablePlan, routes: [name: string, Route][]) {
  const taken = new Set(['fact']);
  return routes.map(([name, route]) => {
    inParameter('facts', () => reader.checkIntact(route));
    let column = variableName(name);
    for (let copy = 2; taken.has(column); copy++) column = `${variableName(name)}_${copy}`;
    taken.add(column);
    return { name, column, route };
  });
}

export function listedFacts(plan: TablePlan): Uint32Array {
  const { population, nodes: all } = factPopulation(plan.reader.facts!);
  const entries = chosenEntries(plan, population);
  return gather(
    all,
    population.units ? dropRepeats([gather(population.units, entries)])[0] : entries,
  );
}

/** A table's columns or, for RDF, the properties that any of these facts has. */
export function factColumns(facts: Facts, nodes: Uint32Array): [name: string, Route][] {
  const { table, snapshot } = facts;
  if (table) return table.columns.map((column) => [column.header, facts.columnRoute(column)]);
  const chosen = new IdSet(snapshot, nodes);
  const predicates = new Set<number>();
  for (const { predicate, subjects } of allBatches(snapshot.tensor, WHOLE)) {
    if (!predicates.has(predicate) && chosen.findRows(subjects, subjects).length > 0)
      predicates.add(predicate);
  }
  return propertyColumns(Array.from(predicates, (id) => snapshot.dictionary.term(id)));
}

export function propertyColumns(predicates: Term[]): [name: string, Route][] {
  return predicates
    .filter((predicate) => predicate !== TYPE)
    .sort()
    .map((predicate) => [localName(predicate), { steps: [{ type: 'link', predicate }] }]);
}

export const VALUES_LEFT_OUT = {
  code: 'values-left-out',
  message: 'Facts have several values in a column, and the list shows one of them.',
};

/** A fact is one row, so of several values it shows the least. */
function firstValues(
  { reader }: TablePlan,
  name: string,
  values: Lists,
  rows: Uint32Array,
): Uint32Array {
  const { dictionary } = reader.snapshot;
  const several = rowsPassing(rows.length, (i) => listAt(values, i).length > 1);
  if (several.length > 0) reader.warn({ ...VALUES_LEFT_OUT, count: several.length, example: name });
  const ranks = ranksOf(values.ids, evaluationIn(dictionary));
  return mapIds(rows, (_, i) => {
    const own = listAt({ ...values, ids: ranks }, i);
    return own.length > 0
      ? listAt(values, i)[own.indexOf(own.reduce((a, b) => Math.min(a, b)))]
      : 0;
  });
}

/** A cube without a definition has statements for facts: those of the measures' properties, or else all. */
function listStatements(plan: TablePlan): Listing {
  const { reader, measures } = plan;
  const { dictionary, tensor } = reader.snapshot;
  const properties = measures.flatMap((measure) =>
    measure.kind === 'statements' ? dictionary.find(measure.property) : [],
  );
  const chosen = TupleIndex.of(chosenCells(plan));
  const lists = {
    cell: new IdList(),
    subject: new IdList(),
    property: new IdList(),
    value: new IdList(),
  };
  for (const property of properties.length > 0 ? new Set(properties) : tensor.predicates) {
    const { cells, subjects, objects } = statementsOf(reader, property);
    const rows = rowsPassing(cells.length, (row) => chosen.has(cells[row]));
    lists.cell.append(gather(reader.cube.cells, gather(cells, rows)));
    lists.subject.append(gather(subjects, rows));
    lists.property.append(repeat(property, rows.length));
    lists.value.append(gather(objects, rows));
  }
  const columns = Object.entries(lists).map(
    ([name, list]) => [name, (rows: Uint32Array) => gather(list.view(), rows)] as const,
  );
  return { size: lists.cell.length, columns: new Map(columns), sortedBy: Object.keys(lists) };
}
