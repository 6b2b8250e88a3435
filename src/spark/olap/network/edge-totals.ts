/** One annotation for each new edge, with the results and states of `olap/network/edge-results.ts`. */
import { droppedResults } from '../../../olap/graph/aggregates/messages.js';
import { canCombine, needsNumbers } from '../../../olap/graph/partials.js';
import {
  edgeAggregates,
  OWN,
  type EdgeAggregate,
  type GivenAggregates,
} from '../../../olap/network/edge-aggregates.js';
import { UNUSED_EDGE_AGGREGATE } from '../../../olap/network/messages.js';
import { REIFIES } from '../../../olap/network/vocabulary.js';
import { isNumberSql } from '../../expressions/numbers/numbers.js';
import { NO_STRING } from '../../expressions/syntax.js';
import { spellTriple } from '../../expressions/triples/parts.js';
import { fail, text, type Sql } from '../../sql/text.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';
import {
  digest,
  originOf,
  readPartial,
  writePartial,
} from '../graph/aggregates/stored-partials.js';
import { combined, resultOf, squareOf } from '../graph/aggregator.js';
import type { StepRun } from '../operator.js';
import { unionAll } from '../tables.js';
import { warnOf } from '../warnings.js';
import { nameOf, reifierOf } from './sources.js';

interface Totalling {
  /** Has the sources' values and states. */
  snapshot: SparkSnapshot;
  workspace: Workspace;
  warn: StepRun['warn'];
}

/** Gives SELECTs of the quads to add. `sources` are those of `sources.ts`. */
export async function edgeTotals(
  sources: Sql[],
  given: GivenAggregates,
  context: Totalling,
): Promise<Sql[]> {
  const { snapshot, workspace, warn } = context;
  const aggregates = edgeAggregates(given, snapshot.predicates, warn);
  const rows = await workspace.materialize(
    `SELECT ${reifierOf('home')} AS reifier, * FROM (${unionAll(sources)})`,
  );
  const added = [
    `SELECT reifier AS s, ${text(REIFIES)} AS p, ${spellTriple('s', 'p', 'o')} AS o, home AS g FROM ${rows}`,
  ];
  for (const aggregate of aggregates) added.push(...(await resultsOf(aggregate, rows, context)));
  return added;
}

async function resultsOf(
  aggregate: EdgeAggregate,
  rows: string,
  context: Totalling,
): Promise<Sql[]> {
  const { function: name, result, property } = aggregate;
  const { snapshot, workspace, warn } = context;
  const inputs = inputsOf(aggregate, rows, snapshot);
  const states = await workspace.materialize(
    `SELECT * FROM ${combined(canCombine(name) ? name : 'count', inputs, 's, g, origin')}`,
  );
  if (
    aggregate.isGiven &&
    (await workspace.rows(`SELECT 1 AS one FROM ${states} LIMIT 1`)).length === 0
  )
    warn({ ...UNUSED_EDGE_AGGREGATE, count: 1, example: property! });

  const earlier = `(SELECT s, g FROM ${inputs} WHERE is_earlier)`;
  if (!canCombine(name) && snapshot.predicates.has(aggregate.states))
    await warnOf(
      droppedResults(aggregate),
      `SELECT DISTINCT s AS example FROM ${earlier}`,
      workspace,
      warn,
    );
  const parts = canCombine(name)
    ? states
    : `(SELECT * FROM ${inputs} ANTI JOIN ${earlier} USING (s, g))`;
  const results = await workspace.materialize(
    `SELECT s, ${text(result)} AS p, ${resultOf(name)} AS o, g FROM ${combined(name, parts, 's, g')}`,
  );
  return [
    `SELECT s, ${text(aggregate.states)} AS p, ${writePartial(name, 'origin', '0')} AS o, g FROM ${states}`,
    `SELECT * FROM ${results} WHERE o IS NOT NULL`,
  ];
}

/** A relation `(s, g, origin, is_earlier, n, value, squares)` by reifier and home, with each shared origin once. */
function inputsOf(
  { function: name, property, states }: EdgeAggregate,
  rows: string,
  snapshot: SparkSnapshot,
): Sql {
  const lookUp = (predicate: string) =>
    `(SELECT s AS node, g, o AS found FROM ${snapshot.quads([predicate])})`;
  const own = (identity: Sql) => `IF(identity IS NULL, ${text(OWN)}, ${digest(identity)})`;
  const hasStates = snapshot.predicates.has(states);
  const fresh = hasStates
    ? `(SELECT * FROM ${rows} ANTI JOIN ${lookUp(states)} USING (node, g))`
    : rows;
  const problem = `concat(${text(`"${name}" needs numbers, but `)}, node, ${text(` has the ${property} `)}, found, '.')`;
  const value = needsNumbers(name)
    ? `IF(${isNumberSql('found')}, found, ${fail('invalid', problem)})`
    : 'found';
  const values = property
    ? `(SELECT *, ${own(nameOf('identity', 'found'))} AS origin, ${value} AS value FROM ${fresh} JOIN ${lookUp(property)} USING (node, g))`
    : `(SELECT *, ${own('identity')} AS origin, ${NO_STRING} AS value FROM ${fresh})`;
  const all = [
    `SELECT reifier AS s, home AS g, origin, false AS is_earlier, 1L AS n, value,
      ${name === 'stddev' ? squareOf('value') : NO_STRING} AS squares FROM ${values}`,
  ];
  if (hasStates) {
    const partial = readPartial(name, 'found');
    const origin = `IF(${originOf('found')} = ${text(OWN)}, ${own('identity')}, ${originOf('found')})`;
    all.push(`SELECT reifier, home, ${origin}, true, ${partial.n}, ${partial.value}, ${partial.squares}
      FROM ${rows} JOIN ${lookUp(states)} USING (node, g)`);
  }
  const place = 'row_number() OVER (PARTITION BY s, g, origin ORDER BY is_earlier DESC)';
  return `(SELECT * EXCEPT (place) FROM (SELECT *, ${place} AS place FROM (${unionAll(all)}))
    WHERE place = 1 OR origin = ${text(OWN)})`;
}
