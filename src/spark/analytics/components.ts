/** Names each node's component by its lowest term. */
import type { Step } from '../../olap/job.js';
import { starsOf } from '../components/stars.js';
import type { Change } from '../warehouse/change.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { edgesIn, numbered, termOfNode, undirected } from './edges.js';
import { quadsOf } from './node-values.js';

export async function components(
  step: Extract<Step, { operator: 'components' }>,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Change> {
  const { nodes, edges } = await numbered(await edgesIn(step, snapshot, workspace), workspace);
  const stars = await starsOf(undirected(edges), workspace);

  const values = `
    WITH members AS (SELECT term, coalesce(low, node) AS centre FROM ${nodes} LEFT JOIN ${stars} ON node = high)
    SELECT term, ${termOfNode(step, 'value')} AS value
    FROM members JOIN (SELECT centre, min(term) AS value FROM members GROUP BY centre) USING (centre)`;
  return { added: quadsOf(step, values) };
}
