/** Patterns with a free predicate, answered from a `TermIndex`. */
import { allRows, scratchIds } from '../../runtime/memory/buffers.js';
import type { GraphScope } from '../quads/graph-scope.js';
import type { MatchBuffer, Sieve, Source } from './match-buffer.js';
import type { Probes, Matches } from './matches.js';
import type { Tensor } from '../quads/tensor.js';
import { startOf, type Position, type TermIndex } from '../indexes/term-rows.js';
import { termIndexFor } from '../indexes/term-index.js';

/** The matches among the slices that have no slice delta and are not `omitted`; undefined without an index. */
export function matchByTerm(
  tensor: Tensor,
  probes: Probes,
  scope: GraphScope,
  buffer: MatchBuffer,
): { matches: Iterable<Matches>; omitted: number[] } | undefined {
  const position = positionOf(tensor, probes);
  const index = position && termIndexFor(tensor, position, probes.size);
  if (!index) return undefined;
  const probed = `${position}s` as const;
  const terms = probes[probed]!;
  const ranges = { starts: scratchIds(probes.size), ends: scratchIds(probes.size) };
  for (let i = 0; i < probes.size; i++) {
    ranges.starts[i] = startOf(index, terms[i]);
    ranges.ends[i] = startOf(index, terms[i] + 1);
  }
  const { subjects, predicates, objects, graphs } = index;
  const source: Source = { subjects, predicates, objects, graphs, probed, repeating: undefined };
  source[probed] = terms;

  const sieves = [
    position === 'subject' && probes.objects && agreeing(objects, probes.objects),
    graphSieve(index, position, probes, scope),
  ];
  const { sliceDeltas } = tensor.delta;
  if (sliceDeltas.size > 0) sieves.push((row) => !sliceDeltas.has(predicates[row]));
  const sieve = sieves
    .filter((sieve) => typeof sieve === 'function')
    .reduce<Sieve | undefined>((a, b) => (a ? (row, i) => a(row, i) && b(row, i) : b), undefined);
  const matches = buffer.collect(source, allRows(probes.size), ranges, sieve);
  return { matches, omitted: index.omitted };
}

function positionOf(
  tensor: Tensor,
  { size, subjects, objects, graphs }: Probes,
): Position | undefined {
  if (subjects || objects) return subjects ? 'subject' : 'object';
  // A graph that has much of the data is as quick to sift out of the slices.
  if (!graphs || (size === 1 && tensor.graphSize(graphs[0]) * 8 > tensor.size)) return undefined;
  return tensor.data.graphs.length > 1 ? 'graph' : undefined;
}

const agreeing =
  (column: Uint32Array, probes: Uint32Array): Sieve =>
  (row, probe) =>
    column[row] === probes[probe];

function graphSieve(
  index: TermIndex,
  position: Position,
  probes: Probes,
  scope: GraphScope,
): Sieve | undefined {
  const { subjects, predicates, objects, graphs } = index;
  const asked = probes.graphs;
  if (position === 'graph')
    return asked!.every((graph) => scope.has(graph)) ? undefined : (_, i) => scope.has(asked![i]);
  if (typeof graphs === 'number') {
    if (!scope.has(graphs)) return () => false;
    return !asked || asked.every((graph) => graph === graphs)
      ? undefined
      : (_, i) => asked[i] === graphs;
  }
  if (asked) return (row, i) => graphs[row] === asked[i] && scope.has(graphs[row]);
  const others = position === 'subject' ? objects : subjects;
  const terms = probes[`${position}s`]!;
  return (row, i) => scope.admits(row, graphs, predicates, others, startOf(index, terms[i]));
}
