import { newIds } from '../../runtime/memory/buffers.js';
import { distinctEdges, tally } from '../analytics/adjacency.js';
import { defineAnalytic } from '../analytics/analytic.js';
import { choice } from '../parameters/schemas.js';

export const degrees = defineAnalytic({
  name: 'degrees',
  summary: 'Counts the edges at each node.',
  shape: {
    direction: choice('direction', ['both', 'in', 'out'])
      .default('both')
      .describe('Which edges count. Under both, a loop counts twice.'),
  },
  begin({ nodes, sources, targets }, { direction }) {
    const edges = distinctEdges(nodes.length, [sources, targets]);
    const values = newIds(nodes.length, true);
    if (direction !== 'in') tally(edges[0], values);
    if (direction !== 'out') tally(edges[1], values);
    return { nodes, values };
  },
});
