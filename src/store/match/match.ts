/** The one way to read quads by pattern: many probes at a time, answered in batches of columns. */
import { checkBudget } from '../../runtime/budget.js';
import { allRows, mapIds } from '../../runtime/memory/buffers.js';
import { GraphScope } from '../quads/graph-scope.js';
import { Search } from './match-slices.js';
import { matchByTerm } from './match-term.js';
import { noMatches, type Matches, type Pace, type Probes, type Wanted } from './matches.js';
import { groupRows } from '../../runtime/arrays/sort.js';
import type { Tensor } from '../quads/tensor.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';

export type { Probes };

export const BATCH_SIZE = 2048;

export const steadyPace = (rows = BATCH_SIZE): Pace => ({ rows, most: rows });

/** The quads in scope that match each probe, in no promised order. */
export function* matchQuads(
  tensor: Tensor,
  probes: Probes,
  scope: GraphScope,
  wanted: Wanted,
  pace = steadyPace(),
): Generator<Matches> {
  const search = new Search(probes, scope, wanted, pace);
  const { predicates, part } = probes;
  const { sliceDeltas } = tensor.delta;
  const all = allRows(probes.size);
  if (predicates !== undefined) {
    const groups =
      typeof predicates === 'number' ? [[predicates, all] as const] : rowsByKey(predicates);
    for (const [predicate, rows] of groups)
      yield* search.visit(tensor.slice(predicate), sliceDeltas.get(predicate), rows);
  } else if (asksForGraphSizes(probes, scope, wanted)) {
    if (!part?.index) yield* graphSizes(tensor, pace.most);
  } else {
    const indexed = !part && matchByTerm(tensor, search.probes, scope, search.buffer);
    const omitted = indexed ? indexed.omitted : undefined;
    if (indexed) yield* indexed.matches;
    for (let i = 0; i < (omitted ?? tensor.predicates).length; i++) {
      if (i % 32 === 0) checkBudget();
      const slice = omitted ? tensor.slice(omitted[i])! : tensor.sliceAt(i);
      if (!sliceDeltas.has(slice.predicate) && !search.settlesCheaply(slice))
        yield* search.visit(slice, undefined, all);
    }
    for (const [predicate, sliceDelta] of sliceDeltas)
      yield* search.visit(tensor.slice(predicate), sliceDelta, all);
  }
  if (search.buffer.size > 0) yield search.buffer.take();
}

function asksForGraphSizes(probes: Probes, scope: GraphScope, wanted: Wanted): boolean {
  const isFree = probes.size === 1 && !probes.subjects && !probes.objects && !probes.graphs;
  const others = wanted.probes || wanted.subjects || wanted.predicates || wanted.objects;
  return isFree && scope === GraphScope.NAMED && !!wanted.graphs && !!wanted.counts && !others;
}

function* graphSizes(tensor: Tensor, batchSize: number): Generator<Matches> {
  for (let from = 0; from < tensor.namedGraphs.length; from += batchSize) {
    const graphs = tensor.namedGraphs.subarray(from, from + batchSize);
    yield {
      ...noMatches(graphs.length),
      graphs,
      counts: mapIds(graphs, (graph) => tensor.graphSize(graph)),
    };
  }
}

function* rowsByKey(keys: Uint32Array): Generator<[number, Uint32Array]> {
  const distinct = new TupleIndex();
  const { starts, rows } = groupRows(distinct.addAll([keys], keys.length), distinct.size);
  for (let i = 0; i < distinct.size; i++) {
    yield [keys[rows[starts[i]]], rows.subarray(starts[i], starts[i + 1])];
  }
}
