import type { Warning } from '../../rdf/warnings.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import type { Step } from '../job.js';
import { cubeOf } from './cube.js';
import { metaGraphs } from './meta-graphs.js';
import { VALIDATION } from './vocabulary.js';

const ON_CELLS = ['slice-dice', 'merge', 'infer', 'roll-up'];
const ON_GRAPHS = [
  'replace-by-grouping',
  'group-by-properties',
  'aggregate',
  'connect',
  'reify',
  'pivot',
];

/** Where analytics write by default. Nobody expects an operator on the cube to work on it. */
export const ANALYTICS = '<urn:quadcube:analytics>';

/** The warning of a step that leaves alone the named graphs that belong to no cell, as one without a scope does. */
export function skipping(
  snapshot: Snapshot,
  step: Step,
): Pick<Warning, 'code' | 'message'> | undefined {
  const isOnGraphs = ON_GRAPHS.includes(step.operator) || Reflect.get(step, 'per') === 'cell';
  const isScoped = ['cells', 'levels', 'graphs'].some((key) => Reflect.get(step, key));
  if (isOnGraphs ? isScoped : !ON_CELLS.includes(step.operator)) return undefined;
  // Without cells, an operator on graphs works on all of them.
  if (isOnGraphs && cubeOf(snapshot).cells.length === 0) return undefined;
  const remedy = isOnGraphs && step.operator !== 'pivot' ? ' "graphs" can name them.' : '';
  return {
    code: 'graphs-skipped',
    message: `The step skipped graphs that belong to no cell.${remedy}`,
  };
}

export function skippedGraphs(snapshot: Snapshot, step: Step): Warning[] {
  const kind = skipping(snapshot, step);
  if (!kind) return [];
  const cube = cubeOf(snapshot);
  const own = [
    ...metaGraphs(snapshot),
    ...[ANALYTICS, VALIDATION].map((name) => snapshot.dictionary.find(name)),
  ];
  const graphs = snapshot.tensor.namedGraphs.filter(
    (graph) => cube.ownerOf(graph) === ABSENT && !own.includes(graph),
  );
  return graphs.length > 0
    ? [{ ...kind, count: graphs.length, example: cube.term(graphs[0]) }]
    : [];
}
