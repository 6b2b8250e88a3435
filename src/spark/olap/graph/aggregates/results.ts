/** From the rows of `value-rows.ts` to results, and to the partial results beside them. */
import * as messages from '../../../../olap/graph/aggregates/messages.js';
import { mindsRepeats, type Aggregate } from '../../../../olap/graph/aggregates/resolve.js';
import { canCombine, needsNumbers } from '../../../../olap/graph/partials.js';
import { QuadcubeError } from '../../../../runtime/errors.js';
import { isNumberSql } from '../../../expressions/numbers/numbers.js';
import { NO_STRING } from '../../../expressions/syntax.js';
import { fail, text, type Sql } from '../../../sql/text.js';
import { DEFAULT_GRAPH } from '../../../warehouse/snapshot.js';
import { unionAll } from '../../tables.js';
import { warnOf } from '../../warnings.js';
import { combined, resultOf, squareOf } from '../aggregator.js';
import type { Modules } from '../modules.js';
import type { Aggregating } from './context.js';
import { digest, originOf, readPartial, writePartial } from './stored-partials.js';
import { valueRows } from './value-rows.js';

/** Each is a list of SELECTs of quads. */
export interface Aggregated {
  added: Sql[];
  removed: Sql[];
  /** The removed ones of the aggregated property, but for those that are their own result. */
  changed: Sql[];
}

export async function aggregateValues(
  aggregate: Aggregate,
  context: Aggregating,
): Promise<Aggregated> {
  const { function: name, property, result, partials, leaves } = aggregate;
  const { modules } = context;
  const rows = await valueRows(aggregate, context);
  if (result !== property) {
    const going = `SELECT old_s AS s, g FROM ${rows} WHERE role = 'result' AND (is_aggregated OR is_taken)`;
    await checkOwnResults(aggregate, going, modules);
  }
  const hasEarlier = partials !== undefined && modules.snapshot.predicates.has(partials);
  const inputs = inputsOf(aggregate, rows, hasEarlier, !aggregate.distinct);
  const results = await modules.workspace.materialize(resultsOf(aggregate, inputs, hasEarlier));
  await warnOfRows(aggregate, { rows, results, hasEarlier }, context);

  const isInPlace = result === property;
  const old = (condition: Sql) =>
    `SELECT old_s AS s, p, old_o AS o, g FROM ${rows} WHERE ${condition}`;
  const replaced = old(`role = 'value' AND NOT is_stored`);
  const consumed = old(`role = 'value' AND is_stored AND is_aggregated`);
  const written = `SELECT s, ${text(result)} AS p, o, g FROM ${results} WHERE o IS NOT NULL`;
  const consumes = isInPlace || leaves === 'nothing';
  const added = [
    written,
    `SELECT s, p, o, g FROM ${rows} WHERE role = 'value' AND NOT is_stored AND NOT is_aggregated`,
  ];
  if (partials) {
    const own = digest(`concat(s, ' ', IF(g = ${text(DEFAULT_GRAPH)}, '', g))`);
    const left = { nothing: '0', result: '1', values: 'n' }[leaves];
    const each = combined(
      canCombine(name) ? name : 'count',
      inputs,
      's, g, shared',
      'min(origin) AS origin,',
    );
    const origin = `IF(shared IS NULL, ${own}, coalesce(origin, ${digest('shared')}))`;
    added.push(
      `SELECT s, ${text(partials)} AS p, ${writePartial(name, origin, left)} AS o, g FROM ${each}`,
    );
  }
  return {
    added,
    removed: [
      replaced,
      ...(consumes ? [consumed] : []),
      old(`role IN ('partial', 'result') AND (is_aggregated OR is_taken)`),
    ],
    changed: [replaced, ...(consumes ? [`(${consumed}) EXCEPT (${written})`] : [])],
  };
}

/** `going` selects `(s, g)` of the subjects whose values of the result's property are about to go. */
export async function checkOwnResults(
  aggregate: Aggregate,
  going: Sql,
  { snapshot, workspace }: Modules,
): Promise<void> {
  if (!snapshot.predicates.has(aggregate.result)) return;
  const foreign = await workspace.rows<{ s: string }>(
    `SELECT s FROM (${going}) ANTI JOIN ${snapshot.quads([aggregate.partials!])} USING (s, g) LIMIT 1`,
  );
  if (foreign.length > 0)
    throw new QuadcubeError('invalid', foreign[0].s + messages.hasForeignResult(aggregate));
}

/** A relation `(s, g, shared, origin, n, value, squares)` of partial results. Only earlier ones have an origin. */
function inputsOf(
  { function: name, measure }: Aggregate,
  rows: string,
  hasEarlier: boolean,
  repeats: boolean,
): Sql {
  const problem = `concat(${text(`"${name}" needs numbers, but `)}, old_s, ' has the ', p, ' ', o, '.')`;
  const value = needsNumbers(name)
    ? `IF(${isNumberSql('o')}, o, ${fail('invalid', problem)})`
    : 'o';
  // Facts keep their type when a group takes their place, so a measure finds them again.
  const unread =
    hasEarlier && measure !== undefined
      ? `(SELECT * FROM ${rows} ANTI JOIN (SELECT s, g FROM ${rows} WHERE role = 'partial') USING (s, g))`
      : rows;
  const values = `SELECT s, g, shared, ${NO_STRING} AS origin, 1L AS n, value, ${name === 'stddev' ? squareOf('value') : NO_STRING} AS squares
    FROM (SELECT *, ${value} AS value FROM ${unread} WHERE is_aggregated AND role IN ('value', 'measured') AND times > 0)
    ${repeats ? 'LATERAL VIEW explode(sequence(1, times)) AS copy' : ''}`;
  if (!hasEarlier) return `(${values})`;
  const { n, value: sum, squares } = readPartial(name, 'o');
  const partials = `SELECT s, g, shared, ${originOf('o')}, ${n}, ${sum}, ${squares} FROM ${rows} WHERE is_aggregated AND role = 'partial'`;
  return `(${unionAll([values, partials])})`;
}

/** Selects `(s, g, o, is_dropped)`. */
function resultsOf({ function: name }: Aggregate, inputs: Sql, hasEarlier: boolean): Sql {
  const isDropped = hasEarlier && !canCombine(name) ? 'bool_or(origin IS NOT NULL)' : 'false';
  return `SELECT s, g, IF(is_dropped, NULL, ${resultOf(name)}) AS o, is_dropped
    FROM ${combined(name, inputs, 's, g', `${isDropped} AS is_dropped,`)}`;
}

async function warnOfRows(
  aggregate: Aggregate,
  { rows, results, hasEarlier }: { rows: string; results: string; hasEarlier: boolean },
  context: Aggregating,
): Promise<void> {
  const warn = (kind: (of: Aggregate) => messages.WarningKind, cases: Sql) =>
    warnOf(kind(aggregate), cases, context.modules.workspace, context.warn);
  if (hasEarlier && !canCombine(aggregate.function))
    await warn(messages.droppedResults, `SELECT s AS example FROM ${results} WHERE is_dropped`);
  if (context.typed && context.groups && !aggregate.partials && mindsRepeats(aggregate)) {
    const facts = `SELECT DISTINCT old_s AS example, old_o, g FROM ${rows} WHERE is_taken AND shared IS NOT NULL`;
    await warn(messages.countedTwice, facts);
  }
  if (!context.merged || aggregate.distinct || !aggregate.property) return;
  await warn(
    messages.ungroupedValues,
    `SELECT s AS example FROM ${rows} LATERAL VIEW explode(sequence(2, times)) AS copy
    WHERE times > 1 AND NOT is_aggregated AND ${isNumberSql('o')}`,
  );
  if (aggregate.distinct === false || !mindsRepeats(aggregate)) return;
  const repeating = `(SELECT * FROM ${rows} SEMI JOIN (SELECT s, g FROM ${rows} WHERE times > 1) USING (s, g))`;
  const ofSets = resultsOf(
    aggregate,
    inputsOf(aggregate, repeating, hasEarlier, false),
    hasEarlier,
  );
  await warn(
    messages.repeatedValues,
    `SELECT s AS example FROM ${results} bags JOIN (${ofSets}) sets USING (s, g) WHERE NOT bags.o <=> sets.o`,
  );
}
