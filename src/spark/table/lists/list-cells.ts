/** The cells behind a number and, in a cube without a definition, what they hold. */
import { cellColumns } from '../../../olap/table/facts/list-cells.js';
import { cellColumn } from '../../../olap/table/facts/list-solutions.js';
import type { TablePlan } from '../../../olap/table/planning/plan.js';
import { codeColumns, withCells } from '../../olap/outline/outline.js';
import { table, unionAll } from '../../olap/tables.js';
import { selectList } from '../../query/table.js';
import type { Sql } from '../../sql/text.js';
import { measure } from '../measures.js';
import { chosenCells, placingOf } from '../placing.js';
import { solutionsIn } from '../populations/solutions.js';
import { statementsOf } from '../populations/statements.js';
import type { SparkReader } from '../reader.js';
import type { Unordered } from './listing.js';

/** Those with a chosen fact or, without a definition, with a value of a measure. */
export async function listedCells(plan: TablePlan, reader: SparkReader): Promise<Unordered> {
  const { cube, outline, units, derivation } = reader;
  const filter = { by: [], where: plan.where };
  const entries: Sql[] = units ? [units.population.view] : [];
  for (const planned of plan.measures) {
    const { population } = await measure(reader, planned, () => chosenCells(filter, reader));
    entries.push(population.view);
  }
  const placed = placingOf(filter, reader, units !== undefined);
  const chosen = (entries.length > 0 ? entries : [outline.cells]).map(
    (own) => `SELECT true ${codeColumns(cube)} FROM ${placed.of(own)}`,
  );
  const [items, joins]: Sql[][] = [['cell AS v0'], []];
  for (const [d, { used }] of cube.dimensions.entries()) {
    const rows = Array.from(used, (member, code) => [code, cube.term(member)]);
    const members = await table(['code', 'member'], rows, derivation.workspace);
    items.push(`m${d}.member AS v${d + 1}`);
    joins.push(`JOIN ${members} m${d} ON int(m${d}.code) = d${d}`);
  }
  const cells = withCells(`(SELECT DISTINCT * FROM (${unionAll(chosen)}))`, outline);
  return {
    ...cellColumns(plan),
    rows: `(SELECT ${items.join(', ')} FROM ${cells} ${joins.join(' ')})`,
  };
}

/** A pattern's solutions, or else the statements of the measures' properties, or else all. */
export async function listedInCells(
  { where, measures }: TablePlan,
  reader: SparkReader,
): Promise<Unordered> {
  const { outline, derivation } = reader;
  const filter = { by: [], where };
  const listing = (from: Sql, columns: [variable: string, Sql][]) => {
    const variables = columns.map(([variable]) => variable);
    const items = selectList(columns.map(([, sql], i) => `${sql} AS v${i}`));
    return { rows: `(SELECT DISTINCT ${items} FROM ${from})`, variables, sortedBy: variables };
  };
  const first = measures.at(0);
  if (first?.kind === 'pattern') {
    const names = first.query.pattern.variables.map((variable) => variable.slice(1));
    const columns = names.map((name, i): [string, Sql] => [name, `s${i}`]);
    if (first.per === 'cell') columns.unshift([cellColumn(names), 'cell']);
    return listing(
      await solutionsIn(first, chosenCells(filter, reader), outline, derivation),
      columns,
    );
  }
  const properties = measures.flatMap((own) => (own.kind === 'statements' ? own.property : []));
  const quads = derivation.snapshot.quads(properties.length > 0 ? properties : undefined);
  const columns = { cell: 'cell', subject: 's', property: 'p', value: 'o' };
  return listing(
    placingOf(filter, reader).of(statementsOf(quads, outline)),
    Object.entries(columns),
  );
}
