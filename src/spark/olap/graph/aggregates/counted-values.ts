/** The values that an aggregate reads, and how often each one counts. */
import { Facts } from '../../../../olap/definition/facts.js';
import { definedSource } from '../../../../olap/definition/measure-values.js';
import { storedDefinition } from '../../../../olap/definition/stored.js';
import { TYPE } from '../../../../olap/cube/vocabulary.js';
import { countedTwice, hasMixedValues } from '../../../../olap/graph/aggregates/messages.js';
import { mindsRepeats, type Aggregate } from '../../../../olap/graph/aggregates/resolve.js';
import { QuadcubeError } from '../../../../runtime/errors.js';
import { sameTerms } from '../../../sql/same-terms.js';
import { text, type Sql } from '../../../sql/text.js';
import { valuesOf } from '../../../table/values/follow.js';
import type { SparkSnapshot } from '../../../warehouse/snapshot.js';
import { descriptionOf } from '../../description.js';
import { warnOf } from '../../warnings.js';
import { withFacts, type Aggregating } from './context.js';
import { leftBy } from './stored-partials.js';

/** Selects `(s, o, g, times, shared)` in scope. `shared` is the subject, if it is a fact in several cells. */
export async function countedValues(aggregate: Aggregate, context: Aggregating): Promise<Sql> {
  const { modules, merged, typed } = context;
  const { snapshot, scope } = modules;
  const own = merged
    ? `(SELECT s, o, g, coalesce(times, 1) AS times FROM ${snapshot.quads([aggregate.property!])}
      LEFT JOIN ${await sourceCounts(aggregate, context)} USING (s, o, g))`
    : await uncovered(aggregate, snapshot, scope.condition, context);
  const shared = typed ? 'IF(is_fact AND count(*) OVER (PARTITION BY s, o) > 1, s, NULL)' : 'NULL';
  return `SELECT * FROM (SELECT s, o, g, IF(is_fact, least(times, 1), times) AS times, string(${shared}) AS shared
    FROM ${withFacts(own, context)}) WHERE ${scope.condition}`;
}

/** A relation `(s, o, g, times)` of the triples in targets that do not count just once. */
async function sourceCounts(aggregate: Aggregate, context: Aggregating): Promise<Sql> {
  const { source, moves, isIntersection, hasSeveralTargets } = context.merged!;
  const values = await uncovered(aggregate, source, 'true', context);
  if (hasSeveralTargets && mindsRepeats(aggregate)) {
    const cells = `SELECT DISTINCT cell AS example FROM ${withFacts(values, context)}
      JOIN ${moves} moves ON g = source WHERE int(targets) > 1 AND times > 0 AND NOT is_fact`;
    await warnOf(countedTwice(aggregate), cells, context.modules.workspace, context.warn);
  }
  return `(SELECT * FROM (SELECT s, o, g, int(sum(gained) + sum(own)) AS times FROM (
      SELECT /*+ BROADCAST(moves) */ s, o, target AS g, times AS gained, 0 AS own, int(sources) AS sources
      FROM ${values} JOIN ${moves} moves ON g = source
      UNION ALL SELECT s, o, g, 0, times, 0 FROM ${values}
    ) GROUP BY s, o, g ${isIntersection ? 'HAVING sum(gained) = max(sources)' : ''}) WHERE times <> 1)`;
}

/** A relation `(s, o, g, times)`: 0 where a partial result accounts for the value, else 1. */
async function uncovered(
  aggregate: Aggregate,
  snapshot: SparkSnapshot,
  condition: Sql,
  { modules }: Aggregating,
): Promise<Sql> {
  const { property, partials } = aggregate;
  const values = snapshot.quads([property!]);
  if (!partials || !snapshot.predicates.has(partials))
    return `(SELECT s, o, g, 1 AS times FROM ${values})`;
  const joined = `${values} LEFT JOIN (SELECT s, g, sum(${leftBy('o')}) AS covered
    FROM ${snapshot.quads([partials])} GROUP BY s, g) USING (s, g)`;
  const mixed = await modules.workspace.rows<{ s: string }>(
    `SELECT s FROM ${joined} WHERE covered > 0 AND ${condition} GROUP BY s, g HAVING count(*) > max(covered) LIMIT 1`,
  );
  if (mixed.length > 0) throw new QuadcubeError('invalid', mixed[0].s + hasMixedValues(aggregate));
  return `(SELECT s, o, g, IF(covered > 0, 0, 1) AS times FROM ${joined})`;
}

/** As `countedValues`, for a defined measure. */
export async function measuredValues(aggregate: Aggregate, { modules }: Aggregating): Promise<Sql> {
  const { snapshot, workspace, scope } = modules;
  const description = await descriptionOf(snapshot, workspace);
  const facts = new Facts(description, storedDefinition(description)!);
  const source = definedSource(facts, aggregate.measure!);
  const instances = `(SELECT s, g FROM ${snapshot.quads([TYPE])} WHERE o = ${text(facts.class)})`;
  const placed = `(SELECT * FROM (SELECT s, g, IF(count(*) OVER (PARTITION BY s) > 1, s, NULL) AS shared
    FROM ${instances}) WHERE ${scope.condition})`;
  if ('route' in source && source.route.steps.length === 0)
    return `SELECT s, s AS o, g, 1 AS times, shared FROM ${placed}`;
  const values = await valuesOf(
    `(SELECT DISTINCT s AS unit FROM ${instances})`,
    source,
    facts,
    modules,
  );
  return `SELECT s, t AS o, g, 1 AS times, shared FROM ${placed} JOIN ${values} ON ${sameTerms(['s', 'unit'])}`;
}
