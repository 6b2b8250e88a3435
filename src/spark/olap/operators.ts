import type { OperatorName } from '../../olap/job.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { ANALYTICS } from '../analytics/analytics.js';
import type { Phase, StepOf } from './operator.js';
import { aggregate } from './operators/aggregate.js';
import { build, rekey } from './operators/build-cube.js';
import { connect } from './operators/connect.js';
import { groupByProperties } from './operators/group-by-properties.js';
import { closeCells, closeGlobalKnowledge } from './operators/infer.js';
import { merge } from './operators/merge.js';
import { pivot } from './operators/pivot.js';
import { reify } from './operators/reify.js';
import { replaceByGrouping } from './operators/replace-by-grouping.js';
import { abstractMerged, mergeForRollUp } from './operators/roll-up.js';
import { sliceDice } from './operators/slice-dice.js';

/** Parameters and checks are those of the embedded operators. */
const PHASES: { [Name in OperatorName]?: Phase<StepOf<Name>>[] } = {
  'build-cube': [rekey, build],
  'slice-dice': [sliceDice],
  merge: [merge],
  // What follows from the meta graphs can change the cube, so it is applied first.
  infer: [closeGlobalKnowledge, closeCells],
  'roll-up': [mergeForRollUp, abstractMerged],
  'replace-by-grouping': [replaceByGrouping],
  'group-by-properties': [groupByProperties],
  aggregate: [aggregate],
  connect: [connect],
  reify: [reify],
  pivot: [pivot],
  components: [ANALYTICS.components],
  pagerank: [ANALYTICS.pagerank],
  'shortest-paths': [ANALYTICS['shortest-paths']],
  triangles: [ANALYTICS.triangles],
  degrees: [ANALYTICS.degrees],
};

/** An operator that has no translation is refused by name. */
export function phasesOf<Name extends OperatorName>(operator: Name): Phase<StepOf<Name>>[] {
  const phases = PHASES[operator];
  if (phases) return phases;
  throw new QuadcubeError(
    'unsupported',
    `${operator} is not offered on Spark. Run it without Spark, and load its export.`,
  );
}
