import type { Aggregate } from '../../../../olap/graph/aggregates/resolve.js';
import { xsd } from '../../../../rdf/vocabulary.js';
import { typedTerm } from '../../../expressions/term-parts.js';
import { text } from '../../../sql/text.js';
import type { Aggregating } from './context.js';
import { checkOwnResults, type Aggregated } from './results.js';

/** `count` without a property. A group keeps its individuals, so each counts once however often it is rolled up. */
export async function countIndividuals(
  aggregate: Aggregate,
  { modules, groups }: Aggregating,
): Promise<Aggregated> {
  const { result } = aggregate;
  const partials = aggregate.partials!;
  const earlier = modules.quads([partials]);
  await checkOwnResults(aggregate, `SELECT s, g FROM ${modules.quads([result])}`, modules);
  // A group that joins another one brings its individuals, and is not one itself.
  const members = await modules.workspace.materialize(`
    SELECT replacement AS s, x AS o, g FROM ${groups} ANTI JOIN (SELECT s AS x, g FROM ${earlier}) USING (x, g)
    UNION SELECT coalesce(replacement, x), o, g FROM (SELECT s AS x, o, g FROM ${earlier}) LEFT JOIN ${groups} USING (x, g)`);
  return {
    added: [
      `SELECT s, ${text(partials)} AS p, o, g FROM ${members}`,
      `SELECT s, ${text(result)} AS p, ${typedTerm('count(*)', xsd.integer)} AS o, g FROM ${members} GROUP BY s, g`,
    ],
    removed: [`SELECT s, p, o, g FROM ${modules.quads([partials, result])}`],
    changed: [],
  };
}
