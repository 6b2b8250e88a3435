/**
 * A phase can be run again on an excerpt of its input: what the changed graphs bear on, and what that
 * depends on. The graphs that come of it then take the place of those in the earlier result.
 */
import type { Term } from '../../rdf/term.js';
import { ABSENT, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, mapIds, repeat } from '../../runtime/memory/buffers.js';
import { FragmentBuilder, type Fragment } from '../../store/change/fragment.js';
import type { QuadList } from '../../store/change/quad-list.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import type { Snapshot } from '../../store/snapshot.js';
import { metaGraphs } from '../cube/meta-graphs.js';
import { META_GRAPHS } from '../cube/vocabulary.js';
import { IdSet } from '../rows/id-set.js';
import { allBatches, WHOLE } from '../rows/quad-batches.js';
import type { Phase } from '../run-step.js';
import { reachOf } from './reach.js';

/** Every quad in which two snapshots differ has one of these named graphs and one of these predicates. */
export interface Touched {
  graphs: Term[];
  predicates: Term[];
}

export interface Excerpt {
  /** Adds its quads, under the ids that they have in the input. */
  fragment: Fragment;
  /** The graphs that are right in the phase's result. */
  writes: Term[];
}

/** An excerpt with more than this share of the quads outside the global knowledge saves nothing. */
const LARGEST_SHARE = 0.5;

/** Undefined where the phase has to run on all of the snapshot. */
export function excerptFor(
  snapshot: Snapshot,
  phase: Phase,
  touched: Touched,
): Excerpt | undefined {
  const { dictionary, tensor } = snapshot;
  const changed = touched.graphs.map((graph) => dictionary.find(graph));
  // The cell of a graph that has lost its id cannot be looked up.
  if (changed.includes(0) || touched.graphs.some((graph) => META_GRAPHS.includes(graph)))
    return undefined;
  const names = dictionary.fork();
  const reach = reachOf(snapshot, phase, changed, names);
  if (!reach || reach.everywhere.some((name) => touched.predicates.includes(name)))
    return undefined;

  const quadsIn = (graphs: number[]) => graphs.reduce((sum, id) => sum + tensor.graphSize(id), 0);
  const global = [DEFAULT_GRAPH, ...metaGraphs(snapshot)];
  const own = [...new Set([...reach.writes, ...reach.reads])];
  if (quadsIn(own) > LARGEST_SHARE * (tensor.size - quadsIn(global))) return undefined;

  const builder = new FragmentBuilder(dictionary.fork());
  const everywhere = reach.everywhere.map((name) => dictionary.find(name));
  const wanted = new IdSet(snapshot, [...global, ...own]);
  for (const { predicate, subjects, objects, graphs } of allBatches(tensor, WHOLE)) {
    const rows = everywhere.includes(predicate) ? graphs.keys() : wanted.findRows(graphs, graphs);
    for (const row of rows) builder.added.push(subjects[row], predicate, objects[row], graphs[row]);
  }
  return { fragment: builder.finish(), writes: names.terms([...new Set(reach.writes)]) };
}

/** The change that makes these graphs of `earlier` what they are in `later`, whose ids are others. */
export function splice(
  earlier: Snapshot,
  later: Snapshot,
  graphs: Term[],
): { fragment: Fragment; touched: Touched } {
  const builder = new FragmentBuilder(earlier.dictionary.fork());
  const { dictionary, added, removed } = builder;
  const ids = new Map<number, number>();
  const translate = (id: number) => {
    if (!ids.has(id)) ids.set(id, dictionary.intern(later.dictionary.term(id)));
    return ids.get(id)!;
  };
  const wanted = new TupleIndex(4);
  for (const columns of quadsIn(later, graphs))
    wanted.addAll(
      columns.map((column) => mapIds(column, translate)),
      columns[0].length,
    );

  const [touchedGraphs, touchedPredicates] = [new Set<number>(), new Set<number>()];
  const change = (
    list: QuadList,
    [subjects, predicates, objects, graphs]: Uint32Array[],
    row: number,
  ) => {
    list.push(subjects[row], predicates[row], objects[row], graphs[row]);
    touchedGraphs.add(graphs[row]);
    touchedPredicates.add(predicates[row]);
  };
  const isThere = new Uint8Array(wanted.size);
  for (const columns of quadsIn(earlier, graphs)) {
    wanted.findAll(columns, columns[0].length).forEach((quad, row) => {
      if (quad === ABSENT) change(removed, columns, row);
      else isThere[quad] = 1;
    });
  }
  const columns = [0, 1, 2, 3].map((i) => wanted.column(i));
  for (let quad = 0; quad < wanted.size; quad++) {
    if ((quad & 0xffff) === 0) checkBudget();
    if (!isThere[quad]) change(added, columns, quad);
  }
  const touched = {
    graphs: dictionary.terms([...touchedGraphs]),
    predicates: dictionary.terms([...touchedPredicates]),
  };
  return { fragment: builder.finish(), touched };
}

/** Batches of subjects, predicates, objects and graphs. */
function* quadsIn(snapshot: Snapshot, names: Term[]): Generator<Uint32Array[]> {
  const ids = names.map((name) => snapshot.dictionary.find(name)).filter((id) => id !== 0);
  const wanted = new IdSet(snapshot, ids);
  for (const { predicate, subjects, objects, graphs } of allBatches(snapshot.tensor, WHOLE)) {
    const rows = wanted.findRows(graphs, graphs);
    if (rows.length > 0)
      yield [
        gather(subjects, rows),
        repeat(predicate, rows.length),
        gather(objects, rows),
        gather(graphs, rows),
      ];
  }
}
