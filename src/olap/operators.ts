/** Every operator, by the name that jobs and routes use. */
import { aggregate } from './operators/aggregate.js';
import { buildCube } from './operators/build-cube.js';
import { components } from './operators/components.js';
import { connect } from './operators/connect.js';
import { degrees } from './operators/degrees.js';
import { groupByProperties } from './operators/group-by-properties.js';
import { infer } from './operators/infer.js';
import { merge } from './operators/merge.js';
import { pagerank } from './operators/pagerank.js';
import { pivot } from './operators/pivot.js';
import { reify } from './operators/reify.js';
import { replaceByGrouping } from './operators/replace-by-grouping.js';
import { rollUp } from './operators/roll-up.js';
import { shortestPaths } from './operators/shortest-paths.js';
import { sliceDice } from './operators/slice-dice.js';
import { triangles } from './operators/triangles.js';
import { validate } from './operators/validate.js';

export const OPERATORS = {
  'slice-dice': sliceDice,
  merge,
  infer,
  'roll-up': rollUp,
  'replace-by-grouping': replaceByGrouping,
  'group-by-properties': groupByProperties,
  aggregate,
  connect,
  reify,
  pivot,
  'build-cube': buildCube,
  components,
  pagerank,
  'shortest-paths': shortestPaths,
  triangles,
  degrees,
  validate,
};

export type OperatorName = keyof typeof OPERATORS;
