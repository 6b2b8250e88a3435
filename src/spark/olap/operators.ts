import type { OperatorName } from '../../olap/job.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { ANALYTICS } from '../analytics/analytics.js';
import type { Phase, StepOf } from './operator.js';
import { aggregate } from './operators/aggregate.js';
import { groupByProperties } from './operators/group-by-properties.js';
import { closeCells, closeGlobalKnowledge } from './operators/infer.js';
import { merge } from './operators/merge.js';
import { pivot } from './operators/pivot.js';
import { reify } from './operators/reify.js';
import { replaceByGrouping } from './operators/replace-by-grouping.js';
import { abstractMerged, mergeForRollUp } from './operators/roll-up.js';
import { sliceDice } from './operators/slice-dice.js';

function refuseBuilding(): never {
  throw new QuadcubeError(
    'unsupported',
    'Spark cannot build a cube. Build it without Spark, and load its export.',
  );
}

/** Parameters and checks are those of the embedded operators. */
export const PHASES: { [Name in OperatorName]: Phase<StepOf<Name>>[] } = {
  'slice-dice': [sliceDice],
  merge: [merge],
  // What follows from the meta graphs can change the cube, so it is applied first.
  infer: [closeGlobalKnowledge, closeCells],
  'roll-up': [mergeForRollUp, abstractMerged],
  'replace-by-grouping': [replaceByGrouping],
  'group-by-properties': [groupByProperties],
  aggregate: [aggregate],
  reify: [reify],
  pivot: [pivot],
  'build-cube': [refuseBuilding],
  components: [ANALYTICS.components],
  pagerank: [ANALYTICS.pagerank],
  'shortest-paths': [ANALYTICS['shortest-paths']],
  triangles: [ANALYTICS.triangles],
  degrees: [ANALYTICS.degrees],
};
