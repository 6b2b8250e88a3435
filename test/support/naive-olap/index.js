/** A second implementation of the operators, to check the real one against. */
import { components, degrees, pagerank, shortestPaths, triangles } from './analytics.js';
import { infer, merge, sliceDice } from './cell-operators.js';
import { distinctRows } from './cube.js';
import {
  aggregate,
  groupByProperties,
  pivot,
  reify,
  replaceByGrouping,
} from './graph-operators.js';
import { connect, groupWithWeights } from './networks.js';

export { Refusal } from './graph-operators.js';

/** The merged quads keep their repeats, one for each cell that states them, unless `distinct` is set. */
function rollUp(quads, { levels, method, distinct, abstraction }) {
  if (abstraction.operator === 'connect') return connect(quads, abstraction, levels);
  const merged = merge(quads, { levels, method });
  const step = { ...abstraction, levels, isRollUp: true };
  if (step.weights && !distinct) return groupWithWeights(merged, step, quads);
  return naiveStep(distinct ? distinctRows(merged) : merged, step);
}

const OPERATORS = {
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
  components,
  pagerank,
  'shortest-paths': shortestPaths,
  triangles,
  degrees,
};

/** IRIs and literals in `step` are in N-Triples form. */
export function naiveStep(quads, parsed) {
  const step = withTerms(parsed);
  return distinctRows((step.weights ? groupWithWeights : OPERATORS[step.operator])(quads, step));
}

/** A step from `parseJob` leaves open whether a name is an IRI. In these cubes it always is. */
function withTerms({ levels, coordinates, dimension, ...step }) {
  const vector = (entries) =>
    Array.isArray(entries)
      ? Object.fromEntries(entries.map(({ name, value }) => [name.iri.term, value.iri.term]))
      : entries;
  return {
    ...step,
    levels: levels && vector(levels),
    coordinates: coordinates?.map(vector),
    dimension: dimension?.iri?.term ?? dimension,
  };
}
