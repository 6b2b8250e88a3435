/** Rough sizes, from nothing but the count of each predicate. They break ties in the order of a join. */
import {
  isOpenTripleTerm,
  isVariable,
  variablesAmong,
  type Operand,
  type Pattern,
  type Variable,
} from '../../sparql/algebra/algebra.js';
import { inputsOf } from '../../sparql/algebra/variables.js';
import type { Estimate } from '../../sparql/planner/estimates/estimate.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { QuadPattern } from '../../sparql/planner/conjunction.js';
import type { ActiveGraph } from './dataset.js';

/** Of n quads, n to these powers are taken to be distinct. So a commoner predicate fans out more. */
const SUBJECTS = 0.95;
const OBJECTS = 0.7;

export function estimateQuad(
  { subject, predicate, object, graph }: QuadPattern<ActiveGraph>,
  snapshot: SparkSnapshot,
): Estimate {
  const count = isVariable(predicate) ? snapshot.size : (snapshot.predicates.get(predicate) ?? 0);
  const [subjects, objects] = [SUBJECTS, OBJECTS].map((power) => Math.max(1, count ** power));
  const isFree = (end: Operand) => isVariable(end) || isOpenTripleTerm(end);
  const rows = count / (isFree(subject) ? 1 : subjects) / (isFree(object) ? 1 : objects);

  const distinct = new Map<Variable, number>();
  const note = (operand: Operand | undefined, values: number) => {
    for (const variable of variablesAmong([operand ?? '']))
      distinct.set(variable, Math.min(rows, values));
  };
  note(graph.variable, snapshot.namedGraphs);
  note(predicate, snapshot.predicates.size);
  note(object, objects);
  note(subject, subjects);
  return { rows, distinct, graph: graph.variable };
}

export function estimateRows(pattern: Pattern, snapshot: SparkSnapshot): number {
  const inputs = inputsOf(pattern).map((input) => estimateRows(input, snapshot));
  const fewest = (counts: number[]) => counts.reduce((a, b) => Math.min(a, b), counts[0] ?? 1);
  switch (pattern.type) {
    case 'bgp':
      return fewest(
        pattern.triples.map((triple) => estimateQuad({ ...triple, graph: {} }, snapshot).rows),
      );
    case 'path':
      return snapshot.size ** ([pattern.subject, pattern.object].filter(isVariable).length / 2);
    case 'values':
      return pattern.rows.length;
    case 'join':
      return fewest(inputs);
    case 'union':
      return inputs.reduce((sum, rows) => sum + rows, 0);
    case 'select':
      return Math.min(inputs[0], pattern.limit ?? Infinity);
    default:
      return inputs[0] ?? 1;
  }
}
