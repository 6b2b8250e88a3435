/** Which graphs hold some triples. That decides how short a pattern for them can be. */
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Path } from '../../sparql/algebra/algebra.js';
import { predicatesOf } from '../definition/facts.js';
import { IdSet } from '../rows/id-set.js';
import { batchesOf, WHOLE } from '../rows/quad-batches.js';
import { hasPart } from './patterns/expressions.js';

export interface Placement {
  graphs: Set<number>;
  /** Whether a triple is in several of them. */
  repeats: boolean;
}

export type QuadTest = (subject: number, object: number, graph: number) => boolean;

export function placementOf(
  { tensor }: Snapshot,
  predicates: Iterable<number>,
  matters?: QuadTest,
): Placement {
  const placement = { graphs: new Set<number>(), repeats: false };
  for (const predicate of predicates) {
    for (const { subjects, objects, graphs } of batchesOf(tensor.slice(predicate), WHOLE)) {
      for (let row = 0; row < graphs.length; row++) {
        if (matters && !matters(subjects[row], objects[row], graphs[row])) continue;
        placement.graphs.add(graphs[row]);
        placement.repeats ||=
          subjects[row] === subjects[row - 1] && objects[row] === objects[row - 1];
      }
    }
  }
  return placement;
}

/** The triples that lead from these nodes, or back from them. */
export function leadingFrom(snapshot: Snapshot, nodes: Uint32Array, back = false): QuadTest {
  const starts = new IdSet(snapshot, nodes);
  return (subject, object) => starts.has(back ? object : subject);
}

/** The predicates whose triples the path may follow. */
export function predicateIds({ dictionary, tensor }: Snapshot, path: Path): number[] {
  if (hasPart(path, ({ type }) => type === 'negated')) return Array.from(tensor.predicates);
  return predicatesOf(path).map((predicate) => dictionary.find(predicate));
}

/** The one graph that has them all, if there is one. */
export function onlyGraph({ graphs }: Placement): number | undefined {
  return graphs.size > 1 ? undefined : ([...graphs].at(0) ?? DEFAULT_GRAPH);
}
