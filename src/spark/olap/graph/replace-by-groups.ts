/** What the two grouping abstractions share: putting groups in the place of individuals. */
import { TYPE } from '../../../olap/cube/vocabulary.js';
import { groupLink } from '../../../olap/graph/aggregates/parameters.js';
import type { Aggregate } from '../../../olap/graph/aggregates/resolve.js';
import type { Term } from '../../../rdf/term.js';
import { sameTerms } from '../../sql/same-terms.js';
import type { Change } from '../../warehouse/change.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import { without } from '../network/annotations.js';
import type { Weighed } from '../network/weights.js';
import { unionAll } from '../tables.js';
import type { Aggregating } from './aggregates/context.js';
import { isPartialSql, runAggregates, type Abstraction } from './aggregates/run.js';
import { mentioning } from './mentions.js';

/** Triples of `rdf:type` and of the link to groups stay as they are. */
export function rewrittenPredicates(step: Abstraction, snapshot: SparkSnapshot): Term[] {
  return [...snapshot.predicates.keys()].filter(
    (predicate) =>
      predicate !== TYPE &&
      predicate !== groupLink(step) &&
      (step.properties?.includes(predicate) ?? true),
  );
}

export async function replaceByGroups(
  step: Abstraction,
  aggregates: Aggregate[],
  context: Aggregating & Weighed,
): Promise<Change> {
  const change = await rewrite(step, aggregates, context);
  if (!context.weights) return change;
  // A step with weights counts individuals, so it always has a change.
  const { added, removed, reifiers } = context.weights;
  return {
    ...change,
    added: unionAll([`SELECT s, p, o, g FROM ${without(`(${change.added})`, reifiers)}`, ...added]),
    removed: unionAll([change.removed!, removed]),
  };
}

async function rewrite(
  step: Abstraction,
  aggregates: Aggregate[],
  context: Aggregating & Weighed,
): Promise<Change> {
  const { modules, groups, weights } = context;
  const { snapshot, workspace } = modules;
  const [{ count }] = await workspace.rows<{ count: number }>(
    `SELECT count(*) AS count FROM ${groups}`,
  );
  const handled = aggregates.flatMap(({ property, result, partials }) => [
    property,
    result,
    partials,
  ]);
  const predicates = rewrittenPredicates(step, snapshot).filter((one) => !handled.includes(one));
  if (count === 0 || predicates.length === 0) return runAggregates(step, aggregates, context);

  const quads = weights
    ? without(modules.quads(predicates), weights.reifiers)
    : modules.quads(predicates);
  const rewritten = await workspace.materialize(`
    SELECT s, p, o, quads.g, subjects.replacement AS new_s, objects.replacement AS new_o
    FROM ${mentioning(quads, groups, count)} quads
    LEFT JOIN ${groups} subjects ON ${sameTerms(['s', 'subjects.x'], ['quads.g', 'subjects.g'])}
    LEFT JOIN ${groups} objects ON ${sameTerms(['o', 'objects.x'], ['quads.g', 'objects.g'])}
      AND NOT ${isPartialSql('p')}
    WHERE subjects.x IS NOT NULL OR objects.x IS NOT NULL`);
  const removed = [`SELECT s, p, o, g FROM ${rewritten}`];
  const added = [`SELECT coalesce(new_s, s) AS s, p, coalesce(new_o, o) AS o, g FROM ${rewritten}`];
  return runAggregates(step, aggregates, context, [{ added, removed, changed: removed }]);
}
