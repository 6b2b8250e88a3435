/** What `olap/definition/` finds along a path or computes by an expression, as relations `(unit, t)` of terms. */
import { pathOf, type Facts, type Route } from '../../../olap/definition/facts.js';
import { keyProperties, MOST_LINKED_KEYS } from '../../../olap/definition/keys.js';
import type { Source } from '../../../olap/definition/measure-values.js';
import { iri } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Expression, Variable } from '../../../sparql/algebra/algebra.js';
import { termSql } from '../../expressions/expressions.js';
import { NO_STRING } from '../../expressions/syntax.js';
import { isIriSql } from '../../expressions/term-parts.js';
import { guessingNumbers } from '../../expressions/time/guess.js';
import { follow, startingAt } from '../../olap/follow.js';
import { sameTerms } from '../../sql/same-terms.js';
import { list, type Sql } from '../../sql/text.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';

export interface Reading {
  snapshot: SparkSnapshot;
  workspace: Workspace;
}

/** Puts its key in the place of each `t` that is a table's row. */
export function withKeys(from: Sql, { tables }: Facts, snapshot: SparkSnapshot): Sql {
  if (tables.length === 0) return from;
  const properties = [...keyProperties(tables), qc.key].map(iri);
  const keys = `(SELECT s, min_by(o, array_position(array${list(properties)}, p)) AS o
    FROM ${snapshot.quads(properties)} WHERE ${isIriSql('s')} GROUP BY s)`;
  const linked = tables.filter(({ columns, key }) =>
    columns.some(({ header, link }) => header === key && link !== undefined),
  );
  for (let round = 0; round < (linked.length > 0 ? MOST_LINKED_KEYS : 1); round++) {
    from = `(SELECT f.unit, coalesce(k.o, f.t) AS t
      FROM ${from} f LEFT JOIN ${keys} k ON ${sameTerms(['f.t', 'k.s'])})`;
  }
  return from;
}

/** `units` is a relation of distinct facts, in its column `unit`. A link's value is its key. */
export async function valuesAlong(
  units: Sql,
  route: Route,
  facts: Facts,
  reading: Reading,
): Promise<Sql> {
  const ends = await follow(startingAt(units), pathOf(route), reading);
  return route.table ? withKeys(ends, facts, reading.snapshot) : ends;
}

/** Computes them once. An expression is evaluated for each combination of its variables' values. */
export async function valuesOf(
  units: Sql,
  source: Source,
  facts: Facts,
  reading: Reading,
): Promise<Sql> {
  if ('route' in source) {
    const values = await valuesAlong(units, source.route, facts, reading);
    return reading.workspace.materialize(`SELECT unit, t FROM ${values}`);
  }
  const columns = new Map<Variable, Sql>();
  let joined = `${units} u`;
  for (const [variable, route] of Object.entries(source.variables)) {
    const name = `v${columns.size}`;
    columns.set(variable as Variable, `${name}.t`);
    joined += ` LEFT JOIN ${await valuesAlong(units, route, facts, reading)} ${name}
      ON ${sameTerms(['u.unit', `${name}.unit`])}`;
  }
  const view = await guessingNumbers((withTemporals) => {
    const term = evaluated(source.expression, columns, withTemporals);
    return reading.workspace.materialize(`SELECT u.unit, ${term} AS t FROM ${joined}`);
  });
  return `(SELECT * FROM ${view} WHERE t IS NOT NULL)`;
}

/**
 * The expression's term, or NULL. A measure's expression has neither EXISTS nor a volatile function.
 * What a generator gives stays a column, which Spark does not compute again for each use.
 */
export function evaluated(
  expression: Expression,
  columns: Map<Variable, Sql>,
  withTemporals: boolean,
): Sql {
  const term = termSql(expression, {
    variable: (variable) => columns.get(variable) ?? NO_STRING,
    exists: () => 'NULL',
    now: '',
    withTemporals,
    solutionId: () => NO_STRING,
  });
  return `explode(array(string(${term})))`;
}
