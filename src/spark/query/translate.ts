/** A query of our algebra as one statement of Spark SQL, with the embedded engine's meaning. */
import type { Query, Select } from '../../sparql/algebra/algebra.js';
import { countPatterns, roundTime, type Explanation } from '../../sparql/explain.js';
import { createFunctionContext } from '../../sparql/functions/functions.js';
import type { Planner } from '../../sparql/planner/planners.js';
import { termOf } from '../../rdf/value.js';
import { Locality } from '../components/locality.js';
import type { Sql } from '../sql/text.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { construct, instantiate, type TemplateRow } from './construct.js';
import type { Context } from './context.js';
import { SparkQueryDataset, type DatasetChoice } from './dataset.js';
import { describe } from './describe.js';
import type { Relation } from './relation.js';
import { translateSelect } from './patterns/select.js';
import { Statement } from './statement.js';
import { table, type Table } from './table.js';
import { translatePattern } from './patterns/pattern.js';

export interface TranslateOptions extends DatasetChoice {
  planner?: Planner;
  /** What `guessingNumbers` gives. */
  withTemporals?: boolean;
}

/**
 * Runs what must be run beforehand, such as the rounds of a path. The statement gives, for SELECT,
 * a column for each variable and the rows in their order; for ASK, a row or none; else `s`, `p`, `o`.
 */
export async function translateQuery(
  query: Query,
  snapshot: SparkSnapshot,
  options: TranslateOptions,
  workspace: Workspace,
): Promise<{ sql: Sql }> {
  const locality = await Locality.of(query.pattern, snapshot, workspace);
  const statement = new Statement(plan(query, snapshot, { ...options, locality }).result);
  await statement.prepare(workspace);
  return { sql: statement.sql };
}

/** As `translateQuery`, for the distinct rows that an update's template makes of a pattern's solutions. */
export async function translateTemplate(
  template: TemplateRow[],
  pattern: Select,
  snapshot: SparkSnapshot,
  options: TranslateOptions,
  workspace: Workspace,
): Promise<Sql> {
  const locality = await Locality.of(pattern, snapshot, workspace);
  const context = contextOf(snapshot, { ...options, locality });
  const statement = new Statement(
    instantiate(template, translateSelect(pattern, context), context),
  );
  await statement.prepare(workspace);
  return statement.sql;
}

/** Only an analysis runs the query. It counts the rows of the result. */
export async function explainQuery(
  query: Query,
  snapshot: SparkSnapshot,
  options: TranslateOptions & { analyze: boolean },
  workspace: Workspace,
): Promise<Explanation & { sql: string }> {
  const locality = await Locality.of(query.pattern, snapshot, workspace);
  const { solutions, result } = plan(query, snapshot, { ...options, locality });
  const statement = new Statement(result);
  const explanation = {
    ...countPatterns(query.pattern),
    steps: solutions.steps,
    sql: statement.sql,
  };
  if (!options.analyze) return explanation;
  const started = performance.now();
  await statement.prepare(workspace);
  // Counting alone would let Spark leave out the work on every column.
  const [{ rows }] = await workspace.rows<{ rows: number }>(
    `SELECT count(*) AS rows, max(hash(*)) AS digest FROM (${statement.sql})`,
  );
  return { ...explanation, rows, milliseconds: roundTime(performance.now() - started) };
}

function plan(
  query: Query,
  snapshot: SparkSnapshot,
  options: TranslateOptions,
): { solutions: Relation; result: Table } {
  const context = contextOf(snapshot, { ...options, dataset: options.dataset ?? query.dataset });
  const solutions = translateSelect(query.pattern, context, query.form === 'select');
  return { solutions, result: resultOf(query, solutions, context) };
}

function contextOf(snapshot: SparkSnapshot, options: TranslateOptions): Context {
  const { now, blankNodePrefix } = createFunctionContext();
  let hiddenCount = 0;
  return {
    dataset: new SparkQueryDataset(snapshot, options),
    planner: options.planner,
    withTemporals: options.withTemporals,
    now: termOf(now),
    blankNodePrefix,
    translate: translatePattern,
    hidden: (purpose) => `?#${purpose}${++hiddenCount}`,
    graph: {},
    parameters: new Map(),
    holders: new Map(),
    seeds: [],
  };
}

function resultOf(query: Query, solutions: Relation, context: Context): Table {
  switch (query.form) {
    case 'select':
      return solutions.table;
    case 'ask':
      return table([solutions.table], (from) => `SELECT * FROM ${from} LIMIT 1`);
    case 'construct':
      return construct(query.template, solutions, context);
    case 'describe':
      return describe(query.resources, solutions, context.dataset);
  }
}
