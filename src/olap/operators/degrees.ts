import { newIds } from '../../runtime/memory/buffers.js';
import { addWeights, distinctEdges, tally } from '../analytics/adjacency.js';
import { defineAnalytic } from '../analytics/analytic.js';
import { newDoubles } from '../analytics/node-values.js';
import { weightShape } from '../analytics/weight-parameters.js';
import { choice } from '../parameters/schemas.js';

export const degrees = defineAnalytic({
  name: 'degrees',
  summary: 'Counts the edges at each node, or adds up their weights.',
  shape: {
    direction: choice('direction', ['both', 'in', 'out'])
      .default('both')
      .describe('Which edges count. Under both, a loop counts twice.'),
    ...weightShape,
  },
  begin({ nodes, sources, targets, weights, areWhole }, { direction }) {
    if (weights) {
      const values = newDoubles(nodes.length);
      if (direction !== 'in') addWeights(sources, weights, values);
      if (direction !== 'out') addWeights(targets, weights, values);
      return { nodes, values, areWhole };
    }
    const edges = distinctEdges(nodes.length, [sources, targets]);
    const values = newIds(nodes.length, true);
    if (direction !== 'in') tally(edges[0], values);
    if (direction !== 'out') tally(edges[1], values);
    return { nodes, values };
  },
});
