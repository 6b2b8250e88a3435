import type { Warning } from '../../rdf/warnings.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ABSENT } from '../../store/tuple-index.js';
import type { Step } from '../job.js';
import { cubeOf } from './cube.js';
import { metaGraphs } from './meta-graphs.js';

const ON_CELLS = ['slice-dice', 'merge', 'infer', 'roll-up'];
const ON_GRAPHS = ['replace-by-grouping', 'group-by-properties', 'aggregate', 'reify', 'pivot'];

/** Where analytics write by default. Nobody expects an operator on the cube to work on it. */
const ANALYTICS = '<urn:quadcube:analytics>';

/** The named graphs that a step without a scope leaves alone, because they belong to no cell. */
export function skippedGraphs(snapshot: Snapshot, step: Step): Warning[] {
  const isOnGraphs = ON_GRAPHS.includes(step.operator);
  const isScoped = ['cells', 'levels', 'graphs'].some((key) => Reflect.get(step, key));
  if (isOnGraphs ? isScoped : !ON_CELLS.includes(step.operator)) return [];
  const cube = cubeOf(snapshot);
  // Without cells, an operator on graphs works on all of them.
  if (isOnGraphs && cube.cells.length === 0) return [];

  const own = [...metaGraphs(snapshot), snapshot.dictionary.find(ANALYTICS)];
  const graphs = snapshot.tensor.namedGraphs.filter(
    (graph) => cube.ownerOf(graph) === ABSENT && !own.includes(graph),
  );
  if (graphs.length === 0) return [];
  const remedy = isOnGraphs && step.operator !== 'pivot' ? ' "graphs" can name them.' : '';
  return [
    {
      code: 'graphs-skipped',
      message: `The step skipped graphs that belong to no cell.${remedy}`,
      count: graphs.length,
      example: cube.term(graphs[0]),
    },
  ];
}
