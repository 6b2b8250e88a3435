/** What `olap/definition/` finds along a path or computes by an expression, as relations `(unit, t)` of terms. */
import { pathOf, type Facts, type Route } from '../../../olap/definition/facts.js';
import { keyProperties, MOST_LINKED_KEYS } from '../../../olap/definition/keys.js';
import type { Source } from '../../../olap/definition/measure-values.js';
import { iri } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Expression, Path, Variable } from '../../../sparql/algebra/algebra.js';
import { termSql } from '../../expressions/expressions.js';
import { NO_STRING } from '../../expressions/syntax.js';
import { isIriSql } from '../../expressions/term-parts.js';
import { guessingNumbers } from '../../expressions/time/guess.js';
import { unionAll } from '../../olap/tables.js';
import { sameTerms } from '../../sql/same-terms.js';
import { list, type Sql } from '../../sql/text.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';

export interface Reading {
  snapshot: SparkSnapshot;
  workspace: Workspace;
}

/** Moves each `t` along the path, in the union of all graphs. A row comes once for each way. */
export async function follow(from: Sql, path: Path, reading: Reading, back = false): Promise<Sql> {
  const { snapshot } = reading;
  switch (path.type) {
    case 'link':
      return step(from, snapshot.quads([path.predicate]), back);
    case 'negated': {
      const others = [...snapshot.predicates.keys()].filter((p) => !path.predicates.includes(p));
      return step(from, snapshot.quads(others), back);
    }
    case 'inverse':
      return follow(from, path.path, reading, !back);
    case 'sequence':
      for (const next of back ? path.paths.toReversed() : path.paths)
        from = await follow(from, next, reading, back);
      return from;
    case 'alternative': {
      const branches: Sql[] = [];
      for (const branch of path.paths)
        branches.push(`SELECT * FROM ${await follow(from, branch, reading, back)}`);
      return `(${unionAll(branches)})`;
    }
    default: {
      const starts = `(SELECT DISTINCT t AS unit, t FROM ${from})`;
      const onwards = (rows: Sql) => follow(rows, path.path, reading, back);
      const firsts = path.type === 'one-or-more' ? await onwards(starts) : starts;
      const reached =
        path.type === 'zero-or-one'
          ? `(SELECT * FROM ${starts} UNION SELECT * FROM ${await onwards(starts)})`
          : await closure(firsts, onwards, reading);
      return `(SELECT f.unit, r.t FROM ${from} f JOIN ${reached} r ON ${sameTerms(['f.t', 'r.unit'])})`;
    }
  }
}

export function step(from: Sql, quads: Sql, back = false): Sql {
  const [near, far] = back ? ['e.o', 'e.s'] : ['e.s', 'e.o'];
  return `(SELECT f.unit, ${far} AS t FROM ${from} f
    JOIN (SELECT DISTINCT s, p, o FROM ${quads}) e ON ${sameTerms(['f.t', near])})`;
}

/** The distinct rows of `firsts`, and all that any number of rounds make of them. */
export async function closure(
  firsts: Sql,
  onwards: (rows: Sql) => Sql | Promise<Sql>,
  { workspace }: Reading,
): Promise<Sql> {
  let latest = await workspace.materialize(`SELECT DISTINCT * FROM ${firsts}`);
  const found: Sql[] = [];
  do {
    found.push(`SELECT * FROM ${latest}`);
    latest = await workspace.materialize(
      `SELECT * FROM ${await onwards(latest)} EXCEPT (${unionAll(found)})`,
    );
  } while ((await workspace.rows(`SELECT 1 FROM ${latest} LIMIT 1`)).length > 0);
  return `(${unionAll(found)})`;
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
  const ends = await follow(`(SELECT unit, unit AS t FROM ${units})`, pathOf(route), reading);
  return route.table ? withKeys(ends, facts, reading.snapshot) : ends;
}

/** An expression is evaluated for each combination of its variables' values. */
export async function valuesOf(
  units: Sql,
  source: Source,
  facts: Facts,
  reading: Reading,
): Promise<Sql> {
  if ('route' in source) return valuesAlong(units, source.route, facts, reading);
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
