/** Solutions as a table with a column for each variable, where NULL is unbound. */
import type { Variable } from '../../sparql/algebra/algebra.js';
import type { ExplainedStep } from '../../sparql/explain.js';
import type { Estimate } from '../../sparql/planner/estimates/estimate.js';
import type { Sql } from '../sql/text.js';
import { NULL, selectList, table, whereClause, type Table } from './table.js';

export interface Relation {
  table: Table;
  variables: ReadonlySet<Variable>;
  /** Those that no row leaves NULL. */
  certain: ReadonlySet<Variable>;
  /** Some of those, which are no literal in any row that counts. They compare as plain strings. */
  resources: ReadonlySet<Variable>;
  estimate: Estimate;
  /** How it came about, for `explain`. */
  steps: ExplainedStep[];
}

/** Spark ignores case in names, so `?aB` is `v_a_b`. No two variables have the same column. */
export function column(variable: Variable): Sql {
  const escape = (unit: string) =>
    /[A-Z_]/.test(unit) ? `_${unit.toLowerCase()}` : `_${unit.charCodeAt(0)}_`;
  return `v_${variable.slice(1).replace(/[^a-z0-9]/g, escape)}`;
}

export function estimateOf(rows: number, certain: Iterable<Variable>): Estimate {
  return { rows, distinct: new Map(Array.from(certain, (variable) => [variable, rows])) };
}

export function relationOf(
  source: Table,
  variables: Iterable<Variable>,
  certain: Iterable<Variable>,
  rows: number,
): Relation {
  const bound = new Set(certain);
  return {
    table: source,
    variables: new Set(variables),
    certain: bound,
    resources: new Set(),
    estimate: estimateOf(rows, bound),
    steps: [],
  };
}

export function oneSolution(): Relation {
  return relationOf(
    table([], () => `SELECT ${selectList([])}`),
    [],
    [],
    1,
  );
}

export function explained(
  relation: Relation,
  step: Omit<ExplainedStep, 'estimatedRows'>,
  before = relation.steps,
): Relation {
  const { detail, plans, ...rest } = step;
  const estimatedRows = Math.ceil(relation.estimate.rows);
  const shown = { ...rest, ...(detail && { detail }), estimatedRows, ...(plans && { plans }) };
  return { ...relation, steps: [...before, shown] };
}

export function varying(relation: Relation, varies = true): Relation {
  return varies ? { ...relation, table: { ...relation.table, varies } } : relation;
}

/** A select list of these variables, whether the relation has them or not. */
export function columnsOf(relation: Relation, variables: Iterable<Variable>): Sql {
  return selectList(
    Array.from(variables, (variable) =>
      relation.variables.has(variable) ? column(variable) : `${NULL} AS ${column(variable)}`,
    ),
  );
}

/** Without an alias, Spark would read `WHERE (false)` as one, with a column named false. */
export function where(relation: Relation, tests: Sql[]): Relation {
  if (tests.length === 0) return relation;
  return {
    ...relation,
    table: table([relation.table], (from) => `SELECT * FROM ${from} l${whereClause(tests)}`),
  };
}

/** Adds the variable's column, or replaces it. */
export function withColumn(
  relation: Relation,
  variable: Variable,
  value: Sql,
  isCertain: boolean,
): Relation {
  const others = [...relation.variables].filter((other) => other !== variable);
  const items = [...others.map(column), `${value} AS ${column(variable)}`];
  return {
    ...relation,
    table: table([relation.table], (from) => `SELECT ${selectList(items)} FROM ${from}`),
    variables: new Set([...others, variable]),
    certain: isCertain ? new Set([...relation.certain, variable]) : relation.certain,
  };
}

export function distinctOn(relation: Relation, variables: Variable[]): Relation {
  const items = columnsOf(relation, variables);
  const source = table([relation.table], (from) => `SELECT DISTINCT ${items} FROM ${from}`);
  const certain = variables.filter((variable) => relation.certain.has(variable));
  return {
    ...relationOf(source, variables, certain, relation.estimate.rows),
    resources: new Set(certain.filter((variable) => relation.resources.has(variable))),
    steps: relation.steps,
  };
}

export function unionAll(branches: Relation[]): Relation {
  const variables = new Set(branches.flatMap((branch) => [...branch.variables]));
  const source = table(
    branches.map((branch) => branch.table),
    (...names) =>
      names
        .map((from, i) => `SELECT ${columnsOf(branches[i], variables)} FROM ${from}`)
        .join(' UNION ALL '),
  );
  const certain = [...variables].filter((variable) =>
    branches.every((branch) => branch.certain.has(variable)),
  );
  const rows = branches.reduce((sum, { estimate }) => sum + estimate.rows, 0);
  return relationOf(source, variables, certain, rows);
}
