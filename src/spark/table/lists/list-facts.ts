/** The facts behind a number. */
import { pathOf, predicatesOf, type Facts } from '../../../olap/definition/facts.js';
import {
  checkListable,
  factColumns,
  listedColumns,
  propertyColumns,
  VALUES_LEFT_OUT,
} from '../../../olap/table/facts/list-facts.js';
import type { TablePlan } from '../../../olap/table/planning/plan.js';
import type { TableRequest } from '../../../olap/table/planning/request.js';
import type { Term } from '../../../rdf/term.js';
import { NO_IDS } from '../../../runtime/memory/buffers.js';
import { orderKeysSql } from '../../expressions/order.js';
import { unionAll } from '../../olap/tables.js';
import { sameTerms } from '../../sql/same-terms.js';
import { text, type Sql } from '../../sql/text.js';
import { placingOf } from '../placing.js';
import type { SparkReader } from '../reader.js';
import { withKeys } from '../values/follow.js';
import { listedInCells } from './list-cells.js';
import { ordered, type Listing } from './listing.js';

export async function listFacts(
  plan: TablePlan,
  request: TableRequest,
  reader: SparkReader,
): Promise<Listing> {
  checkListable(plan);
  const { facts, units, derivation } = reader;
  const { workspace } = derivation;
  if (!facts) return ordered(await listedInCells(plan, reader), request, workspace);

  const placed = placingOf({ ...plan, by: [] }, reader, true);
  const chosen = await workspace.materialize(
    `SELECT DISTINCT unit FROM ${placed.of(units!.population.view)}`,
  );
  const columns = listedColumns(plan, await routesOf(chosen, facts, reader));
  const predicates = columns.map(({ route }) => predicatesOf(pathOf(route))[0]);
  const links = predicates.filter((_, i) => columns[i].route.table);
  const items = predicates.map((p, i) => `, try_element_at(own, ${text(p)}) AS v${i + 1}`);
  const rows = `(SELECT unit AS v0, several ${items.join('')} FROM ${chosen}
    LEFT JOIN ${leastValues(chosen, predicates, links, reader)} ON ${sameTerms(['unit', 's'])})`;
  const variables = ['fact', ...columns.map(({ column }) => column)];
  const listing = await ordered({ rows, variables, sortedBy: ['fact'] }, request, workspace);

  const several = await workspace.rows<{ p: Term; count: number }>(
    `SELECT p, count(*) AS count FROM ${listing.view} LATERAL VIEW explode(several) AS p GROUP BY p`,
  );
  columns.forEach(({ name }, i) => {
    const count = several.find(({ p }) => p === predicates[i])?.count;
    if (count) reader.warn({ ...VALUES_LEFT_OUT, count, example: name });
  });
  return listing;
}

/** A table's columns or, for RDF, the properties that any of the chosen facts has. */
async function routesOf(chosen: string, facts: Facts, { derivation }: SparkReader) {
  if (facts.table) return factColumns(facts, NO_IDS);
  const found = await derivation.workspace.rows<{ p: Term }>(
    `SELECT DISTINCT p FROM ${derivation.snapshot.quads()} SEMI JOIN ${chosen} ON ${sameTerms(['s', 'unit'])}`,
  );
  return propertyColumns(found.map(({ p }) => p));
}

/** A relation `(s, own, several)`: a map from predicates to their least values, and those that have others too. */
function leastValues(
  chosen: string,
  predicates: Term[],
  links: Term[],
  { facts, derivation: { snapshot } }: SparkReader,
): Sql {
  const valuesOf = (own: Term[]) => `(SELECT DISTINCT struct(s, p) AS unit, o AS t
    FROM ${snapshot.quads(own)} SEMI JOIN ${chosen} ON ${sameTerms(['s', 'unit'])})`;
  const values = unionAll([
    `SELECT * FROM ${valuesOf(predicates.filter((p) => !links.includes(p)))}`,
    `SELECT * FROM ${withKeys(valuesOf(links), facts!, snapshot)}`,
  ]);
  const least = `array_min(transform(terms, t -> struct(${orderKeysSql('t').join(', ')}, t))).t`;
  return `(SELECT unit.s, collect_list(IF(size(terms) > 1, unit.p, NULL)) AS several,
      map_from_entries(collect_list(struct(unit.p, IF(size(terms) = 1, terms[0], ${least})))) AS own
    FROM (SELECT unit, collect_list(t) AS terms FROM (${values}) GROUP BY unit) GROUP BY unit.s)`;
}
