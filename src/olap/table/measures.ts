/** From a planned measure to the units that it counts, and their tally. */
import type { Term } from '../../rdf/term.js';
import { IdList } from '../../runtime/memory/buffers.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermTable } from '../../store/dictionary/term-table.js';
import { valuesOf, type Source } from '../definition/measure-values.js';
import type { MeasureFunction } from '../definition/schema.js';
import { batchesOf, WHOLE } from '../rows/quad-batches.js';
import { summaryTally } from '../summary/read.js';
import { Coded } from '../tallies/coded.js';
import { Counts } from '../tallies/moments.js';
import { tallyValues } from '../tallies/tally-values.js';
import type { Tally } from '../tallies/tally.js';
import { alongRoute, factColumns, valueColumn } from './columns.js';
import type { CubeReader } from './cube-reader.js';
import { derived } from './derived.js';
import { measurePattern } from './pattern.js';
import type { PlannedMeasure } from './planning/plan-measures.js';
import { factPopulation, Population } from './facts/population.js';

export interface Measured {
  population: Population;
  /** Its items are the population's units. */
  tally: Tally;
  /** Set where groups that share no unit may still share what is counted, so no total is made of them. */
  overlaps?: true;
}

const noValues = (message: string) => ({ code: 'no-values', message, count: 1 });
export const ALL_ERRORS = noValues(
  'An expression is an error for every fact, so its measure has no values.',
);
export const NO_STATEMENTS = noValues("No cell's module has a statement of a measure's property.");

/** `chosenCells` gives the cells that the table's `where` lets pass. */
export function measure(
  reader: CubeReader,
  planned: PlannedMeasure,
  chosenCells: () => Uint32Array,
): Measured {
  if (planned.kind === 'pattern') return measurePattern(reader.cube, planned, chosenCells());
  if (planned.kind === 'statements')
    return measureStatements(reader, planned.function, planned.property);
  return {
    population: factPopulation(reader.facts!).population,
    tally: tallyUnits(reader, planned),
  };
}

/** For a measure of a defined cube's facts or summaries. */
export function tallyUnits(reader: CubeReader, planned: PlannedMeasure): Tally {
  const { facts, snapshot } = reader;
  const { nodes } = factPopulation(facts!);
  if (planned.kind !== 'facts') {
    return derived(snapshot, ['summaries', planned.name], () =>
      summaryTally(facts!, planned.name, nodes),
    );
  }
  const { source, function: name } = planned;
  if ('route' in source && source.route.steps.length === 0) return new Counts();
  const values = derived(snapshot, ['values', keyOf(source)], () =>
    codedValues(reader, source, nodes),
  );
  if ('expression' in source && values.terms.length === 1 && nodes.length > 0)
    reader.warn({ ...ALL_ERRORS, example: planned.name });
  return derived(snapshot, ['tally', name, keyOf(source)], () =>
    tallyValues(name, values, (fact) => snapshot.dictionary.term(nodes[fact])),
  );
}

function codedValues(
  { cube, facts, snapshot }: CubeReader,
  source: Source,
  nodes: Uint32Array,
): Coded {
  // An expression's values are terms of its own, whose ids follow those of the whole snapshot.
  const from =
    'route' in source
      ? alongRoute(facts!, source.route, 'values')
      : { key: [facts!.class, keyOf(source)], predicates: undefined };
  const { codes, terms, computed } = valueColumn(cube, from, () => {
    const dictionary = snapshot.dictionary.fork();
    const { codes, terms } = Coded.of(valuesOf(facts!, source, nodes, dictionary), dictionary);
    return { codes, terms, computed: 'route' in source ? [] : [dictionary.overlay.data] };
  });
  const layers = [...snapshot.dictionary.layers, ...computed.map((data) => new TermTable(data))];
  return new Coded(codes, terms, new Dictionary(layers));
}

export function keyOf(source: Source): unknown {
  if ('route' in source) return [source.route.steps, source.route.table?.name];
  return [
    source.expression,
    Object.entries(source.variables).map(([name, route]) => [name, keyOf({ route })]),
  ];
}

/** The triples of a property in cells' modules. One that is in both modules of a cell comes once. */
export function statementsOf(
  { cube, snapshot }: CubeReader,
  predicate: number,
): { cells: Uint32Array; subjects: Uint32Array; objects: Uint32Array } {
  const [cells, owners, values] = [new IdList(), new IdList(), new IdList()];
  const slice = snapshot.tensor.slice(predicate);
  for (const { subjects, objects, graphs } of batchesOf(slice, WHOLE)) {
    for (let row = 0; row < graphs.length; row++) {
      const cell = cube.ownerOf(graphs[row]);
      if (cell === ABSENT) continue;
      const asserted = cube.asserted.graphs[cell];
      if (
        graphs[row] !== asserted &&
        slice!.graphsOf(subjects[row], objects[row]).includes(asserted)
      )
        continue;
      cells.push(cell);
      owners.push(subjects[row]);
      values.push(objects[row]);
    }
  }
  return { cells: cells.view(), subjects: owners.view(), objects: values.view() };
}

function measureStatements(reader: CubeReader, name: MeasureFunction, property: Term): Measured {
  const { cube, snapshot } = reader;
  const { dictionary } = snapshot;
  const { population, subjects, values } = derived(snapshot, ['statements', property], () => {
    const source = { key: ['statements', property], predicates: [property] };
    const { cells, subjects, codes, terms } = factColumns(cube, source, () => {
      const { objects, ...places } = statementsOf(reader, dictionary.find(property));
      const { codes, terms } = Coded.of({ ids: objects }, dictionary);
      return { ...places, codes, terms };
    });
    return {
      population: new Population(cube, cells, undefined, source),
      subjects,
      values: new Coded(codes, terms, dictionary),
    };
  });
  if (subjects.length === 0) reader.warn({ ...NO_STATEMENTS, example: property });
  const tally = derived(snapshot, ['tally', name, property], () =>
    tallyValues(name, values, (i) => cube.term(subjects[i])),
  );
  return { population, tally };
}
