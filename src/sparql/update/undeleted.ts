/** A template without GRAPH deletes from the default graph, whatever graphs its pattern has read. */
import type { Warning } from '../../rdf/warnings.js';
import { allRows, gather } from '../../runtime/memory/buffers.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import { matchQuads } from '../../store/match/match.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { dropRepeats, sortRows } from '../../runtime/arrays/sort.js';
import type { Modify } from '../algebra/update.js';
import type { DatasetChoice } from '../query-dataset.js';
import type { Quads } from './quads.js';
import type { Transaction } from './transaction.js';

/** The named graphs that the pattern reads as its default graph, without the update's text saying so. */
export function impliedGraphs(
  operation: Modify,
  transaction: Transaction,
  { dataset, unionDefaultGraph }: DatasetChoice,
): GraphScope | undefined {
  if (dataset) return GraphScope.of(dataset.defaultGraphs.map((name) => transaction.graphId(name)));
  return unionDefaultGraph && !operation.dataset && !operation.with ? GraphScope.NAMED : undefined;
}

/** For the triples that were to be `removed` from the default graph, and are still in `scope`. */
export function undeleted(
  removed: Quads,
  scope: GraphScope,
  { tensor, dictionary }: Transaction,
): Warning[] {
  const columns = removed.columns.map((list) => list.view());
  const rows = allRows(columns[3].length).filter((row) => columns[3][row] === DEFAULT_GRAPH);
  if (rows.length === 0) return [];
  const triples = columns.slice(0, 3).map((column) => gather(column, rows).slice());
  sortRows(triples);
  const [subjects, predicates, objects] = dropRepeats(triples);
  const probes = { size: subjects.length, subjects, predicates, objects };
  let [count, graph] = [0, DEFAULT_GRAPH];
  for (const { size, graphs } of matchQuads(tensor, probes, scope, { graphs: true })) {
    count += size;
    if (size > 0) graph = graphs[0];
  }
  return count === 0 ? [] : [notDeleted(count, dictionary.term(graph))];
}

export function notDeleted(count: number, graph: string): Warning {
  const message =
    'Matches lie in named graphs, and were not deleted there. Name the graph with GRAPH or WITH.';
  return { code: 'not-deleted', message, count, example: graph };
}
