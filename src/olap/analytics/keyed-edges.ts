/** The edges of an analytic with weights, or of one that keeps the cells apart. */
import { Kind } from '../../rdf/kind.js';
import { dropRepeats, sortRows } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { checkBudget } from '../../runtime/budget.js';
import {
  gather,
  IdList,
  newBuffer,
  newIds,
  sequence,
  sharedCopy,
} from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import type { Snapshot } from '../../store/snapshot.js';
import { Annotations, forEachQuad, valuesOf } from '../network/annotations.js';
import { IdSet } from '../rows/id-set.js';
import type { Edges } from './edges.js';
import * as problems from './weight-parameters.js';

/** A node of a cell is its term and its module, so no edge leads from one cell to another. */
export function keyedEdges(
  snapshot: Snapshot,
  predicates: number[],
  graphs: number[],
  step: problems.WeightParameters & { per?: 'cell' },
): Edges {
  const scope = new IdSet(snapshot, graphs);
  const annotations = new Annotations(snapshot, step.weight ? predicates : []);
  const weights = valuesOf(snapshot, step.weight);
  // A row is an edge's module or 0, its subject, object and predicate, and its reifier and weight or 0.
  const lists = Array.from({ length: 6 }, () => new IdList());
  const note = (...row: number[]) => row.forEach((id, i) => lists[i].push(id));
  for (const p of predicates) {
    forEachQuad(snapshot, p, (s, o, graph) => {
      if (!scope.has(graph) || snapshot.dictionary.kind(o) > Kind.Iri) return;
      if (annotations.isReifier(s, graph)) return;
      const module = step.per ? graph : 0;
      const reifiers = annotations.of([s, p, o], graph);
      if (reifiers.length === 0) note(module, s, o, p, 0, 0);
      for (const reifier of reifiers) {
        const values = weights.get(reifier, graph);
        for (const value of values.length > 0 ? values : [0]) note(module, s, o, p, reifier, value);
      }
    });
  }
  const all = lists.map((list) => list.view());
  sortRows(all);
  const rows = dropRepeats(all);
  const { modules, ...edges } = numbered(rows);
  const keyed = { ...edges, modules: step.per && modules };
  return step.weight ? weighed(keyed, rows, step, snapshot.dictionary) : keyed;
}

/** Nodes are numbered in the order of their terms, and then of their modules. */
function numbered([modules, subjects, objects]: Uint32Array[]): Edges {
  const index = new TupleIndex(2);
  const ends = [subjects, objects].map((terms) =>
    index.addAll([terms, modules], terms.length).slice(),
  );
  const sorted = [index.column(0).slice(), index.column(1).slice(), sequence(index.size)];
  sortRows(sorted);
  const numbers = newIds(index.size);
  sorted[2].forEach((first, node) => (numbers[first] = node));
  const [sources, targets] = ends.map((end) => gather(numbers, end));
  return { nodes: sharedCopy(sorted[0]), modules: sharedCopy(sorted[1]), sources, targets };
}

const COMBINE = { sum: (a: number, b: number) => a + b, min: Math.min, max: Math.max };

/** Keeps each pair of nodes once, with one weight. */
function weighed(
  edges: Edges,
  [, subjects, objects, predicates, , values]: Uint32Array[],
  { weight, parallel, defaultWeight }: problems.WeightParameters,
  dictionary: Dictionary,
): Edges {
  const { sources, targets } = edges;
  const weights = new Float64Array(newBuffer(8 * values.length, false));
  const name = (row: number) =>
    dictionary.terms([subjects[row], predicates[row], objects[row]]).join(' ');
  let [kept, total, areWhole] = [0, 0, true];
  for (let row = 0; row < values.length; row++) {
    if ((row & 0xfff) === 0) checkBudget();
    const value = values[row];
    const number = value === 0 ? defaultWeight : dictionary.number(value);
    if (number === undefined) throw problems.missingWeight(name(row), weight!);
    if (!(number >= 0 && number < Infinity))
      throw problems.badWeight(name(row), dictionary.term(value));
    areWhole &&= value === 0 ? Number.isInteger(number) : dictionary.kind(value) === Kind.Integer;
    total += number;
    if (kept === 0 || sources[kept - 1] !== sources[row] || targets[kept - 1] !== targets[row]) {
      sources[kept] = sources[row];
      targets[kept] = targets[row];
      weights[kept++] = number;
    } else if (parallel) weights[kept - 1] = COMBINE[parallel](weights[kept - 1], number);
    else
      throw problems.repeatedWeight(dictionary.term(subjects[row]), dictionary.term(objects[row]));
  }
  if (total > problems.LARGEST_SUM) throw problems.hugeWeights();
  return {
    ...edges,
    sources: sources.subarray(0, kept),
    targets: targets.subarray(0, kept),
    weights: weights.subarray(0, kept),
    areWhole: areWhole && total <= problems.LARGEST_WHOLE_SUM,
  };
}
