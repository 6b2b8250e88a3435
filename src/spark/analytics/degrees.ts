import type { Step } from '../../olap/job.js';
import type { Change } from '../warehouse/change.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { edgesIn } from './edges.js';
import { integerTerm, quadsOf, sumTerm } from './node-values.js';

export async function degrees(
  step: Extract<Step, { operator: 'degrees' }>,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Change> {
  const graph = await edgesIn(step, snapshot, workspace);
  // An end that does not count is a node all the same, perhaps of degree 0.
  const ends = `
    SELECT *, stack(2, s, ${step.direction !== 'in'}, o, ${step.direction !== 'out'}) AS (term, counts)
    FROM ${step.weight ? graph.edges : `(SELECT DISTINCT s, o FROM ${graph.edges})`}`;
  const values = step.weight
    ? `SELECT term, ${sumTerm(graph, 'total')} AS value
      FROM (SELECT term, sum(IF(counts, weight, 0D)) AS total FROM (${ends}) GROUP BY term)`
    : `SELECT term, ${integerTerm('count_if(counts)')} AS value FROM (${ends}) GROUP BY term`;
  return { added: quadsOf(step, values) };
}
