import { NO_IDS } from '../../runtime/memory/buffers.js';
import { ABSENT, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import type { TablePlan } from '../table/planning/plan.js';
import { factPopulation } from '../table/facts/population.js';
import type { TableRequest } from '../table/planning/request.js';
import { iri } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import { Cells } from './cells.js';
import { Names } from './names.js';
import type { Start } from './paths.js';
import { placementOf } from './placement.js';
import { inGraph } from './syntax.js';

/** What all parts of one query share. */
export interface Context {
  plan: TablePlan;
  request: TableRequest;
  names: Names;
  cells: Cells;
  /** The variables of a cell and of its module. */
  cell: string;
  module: string;
  /** A defined cube's facts, or the summaries that stand for them. */
  fact: Start;
  /** The triple pattern that makes a node one of those. */
  typed: string;
  /** Whether each of them is in one cell only. */
  inOneCell: boolean;
}

/** `columns` are the answer's. */
export function contextOf(plan: TablePlan, request: TableRequest, columns: string[]): Context {
  const { reader } = plan;
  const { facts, cube, snapshot, isRolledUp } = reader;
  const names = new Names(reader, columns);
  const own = (name: string) =>
    request.facts && columns[0] === name ? `?${name}` : names.variable(name);
  const [cell, module, variable] = [
    own('cell'),
    own('module'),
    own(isRolledUp ? 'summary' : 'fact'),
  ];
  const shared = { plan, request, names, cells: new Cells(names, cube), cell, module };
  if (!facts) return { ...shared, fact: { variable, nodes: NO_IDS }, typed: '', inOneCell: true };

  const { population, nodes } = factPopulation(facts);
  const inOneCell = !population.units;
  const typed = `${variable} a ${names.term(isRolledUp ? iri(qc.Summary) : facts.class)}`;
  const units = TupleIndex.of(nodes);
  const isAway = (subject: number, _: number, graph: number) => {
    const unit = units.find(subject);
    return unit !== ABSENT && graph !== cube.asserted.graphs[population.cells[unit]];
  };
  const fact: Start = {
    variable,
    nodes,
    pattern: () => [inGraph(names.variable('graph'), typed)],
    graphOf: (predicate) =>
      inOneCell && placementOf(snapshot, [predicate], isAway).graphs.size === 0
        ? module
        : undefined,
  };
  return { ...shared, fact, typed, inOneCell };
}
