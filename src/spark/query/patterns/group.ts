/** https://www.w3.org/TR/sparql11-query/#sparqlGroupAggregate */
import { xsd } from '../../../rdf/vocabulary.js';
import type { Aggregate, Pattern, Variable } from '../../../sparql/algebra/algebra.js';
import { groupCount } from '../../../sparql/planner/estimates/estimate.js';
import { aggregateSql } from '../../expressions/aggregates.js';
import { typedTerm } from '../../expressions/term-parts.js';
import type { Sql } from '../../sql/text.js';
import { withOuterValues } from '../bind.js';
import { parametersOf, spread, type Context } from '../context.js';
import { evaluated } from '../evaluate.js';
import { column, explained, oneSolution, relationOf, type Relation } from '../relation.js';
import { allOf, selectList, table, type Table } from '../table.js';
import { inlineTable } from './values.js';

/** The others depend on the order in which rows arrive, sums of doubles too. */
const REPEATABLE = new Set<Aggregate['name']>(['count', 'min', 'max', 'sample']);

export function translateGroup(
  { input, keys, aggregates }: Extract<Pattern, { type: 'group' }>,
  context: Context,
): Relation {
  context = { ...context, seeds: [] };
  let members = withOuterValues(context.translate(input, context), context);
  const { withTemporals } = context;
  const items = aggregates.map((aggregate) => {
    const { expression, variable } = aggregate;
    if (!expression) return `${countSql(aggregate, members)} AS ${column(variable)}`;
    const [extended, operand] = evaluated(members, expression, context);
    members = extended;
    return `${aggregateSql({ ...aggregate, withTemporals }, column(operand))} AS ${column(variable)}`;
  });

  const parameters = parametersOf(members, context);
  const by = [...new Set([...keys.filter((key) => members.variables.has(key)), ...parameters])];
  const columns = by.map(column);
  // Keys that nothing binds make one group, but none of no solutions.
  const grouping =
    by.length > 0
      ? ` GROUP BY ${columns.join(', ')}`
      : keys.length > 0
        ? ' HAVING count(*) > 0'
        : '';
  // Without an aggregate, SQL would not group at all.
  const outputs = selectList([...columns, ...(items.length > 0 ? items : ['count(*) AS members'])]);
  let groups: Table = {
    ...table([members.table], (from) => `SELECT ${outputs} FROM ${from}${grouping}`),
    varies: aggregates.some(({ name }) => !REPEATABLE.has(name)),
  };
  const results = aggregates.map(({ variable }) => variable);
  if (keys.length === 0 && parameters.length > 0) {
    const none = inlineTable([...members.variables].map(column), []);
    const ofNone = table(
      [none],
      (from) => `SELECT ${selectList([...items, 'count(*) AS members'])} FROM ${from}`,
    );
    groups = withEmptyGroups(groups, ofNone, parameters, results, context);
  }

  const counts = aggregates.filter(({ name }) => name === 'count').map(({ variable }) => variable);
  const certain = [...by.filter((key) => members.certain.has(key)), ...counts];
  const relation = relationOf(
    groups,
    [...by, ...results],
    certain,
    groupCount(members.estimate, keys),
  );
  return explained(relation, { operator: 'group', detail: keys.join(' '), plans: [members.steps] });
}

/** `COUNT(*)`. A struct counts even if its fields are NULL. */
function countSql({ distinct, over = [] }: Aggregate, members: Relation): Sql {
  const fields = over.filter((variable) => members.variables.has(variable)).map(column);
  const counted = distinct
    ? `DISTINCT ${fields.length > 0 ? `struct(${fields.join(', ')})` : '1'}`
    : '*';
  return typedTerm(`count(${counted})`, xsd.integer);
}

/** Without keys there is one group for each value of the parameters, even if it has no solutions. */
function withEmptyGroups(
  groups: Table,
  ofNone: Table,
  parameters: Variable[],
  results: Variable[],
  context: Context,
): Table {
  const columns = parameters.map(column);
  const items = [
    ...columns.map((name) => `l.${name}`),
    ...results
      .map(column)
      .map((name) => `IF(r.${columns[0]} IS NULL, e.${name}, r.${name}) AS ${name}`),
  ];
  const same = allOf(columns.map((name) => `l.${name} = r.${name}`));
  return table(
    [spread(oneSolution(), parameters, context).table, groups, ofNone],
    (l, r, e) =>
      `SELECT ${selectList(items)} FROM ${l} l LEFT JOIN ${r} r ON ${same} CROSS JOIN ${e} e`,
  );
}
