/**
 * A table as a plain SPARQL 1.1 query with the same answer. The query computes it from the data, and is
 * as short as the data allows: where no fact has two values or two cells, it does not provide for any.
 */
import type { Snapshot } from '../../store/snapshot.js';
import { axesOf } from '../table/axes.js';
import { groupEntries } from '../table/grouping.js';
import { measure } from '../table/measures.js';
import { planTable, type TablePlan } from '../table/planning/plan.js';
import { factPopulation } from '../table/facts/population.js';
import type { TableRequest } from '../table/planning/request.js';
import { groupedCells } from '../table/rows.js';
import { computeTable } from '../table/table.js';
import { contextOf } from './context.js';
import { listQuery } from './list-query.js';
import { measureQuery } from './measure-query.js';
import { joinGraphs, NO_VALUE, inexpressible, select } from './syntax.js';

/** The snapshot has no delta. */
export function explainTable(snapshot: Snapshot, request: TableRequest): string {
  // Some refusals depend on the facts, so the table is computed.
  const { variables } = computeTable(snapshot, { ...request, limit: 0 });
  const plan = planTable(snapshot, request);
  if (request.cells) throw inexpressible('it lists cells');
  if (request.facts && plan.measures.some(({ kind }) => kind === 'pattern'))
    throw inexpressible("it lists a pattern's solutions");
  const context = contextOf(plan, request, variables);
  const query = joinGraphs(
    select(request.facts ? listQuery(context, variables) : measureQuery(context, hasUnits(plan))),
  ).join('\n');
  const notes = query.includes(`, ${NO_VALUE})`)
    ? [`# ${NO_VALUE} is an error, which leaves a measure without values unbound.`]
    : [];
  return [...context.names.declarations(query), '', ...notes, query, ''].join('\n');
}

/** Whether anything that the table counts first is in a row. */
function hasUnits(plan: TablePlan): boolean {
  const { reader, measures } = plan;
  if (!reader.facts && measures.length === 0) return groupedCells(plan).length > 0;
  const { population } = reader.facts
    ? factPopulation(reader.facts)
    : measure(reader, measures[0], () => groupedCells(plan));
  return groupEntries(population.cells.length, axesOf(plan, population)).pairs.groups.length > 0;
}
