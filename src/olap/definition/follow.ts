/**
 * Follows a property path from many nodes at once, in the union of all graphs. As in SPARQL, a
 * sequence or an alternative gives an end once for each way to it, and `*`, `+` and `?` just once.
 */
import type { Path } from '../../sparql/algebra/algebra.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, newIds } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { bisect, gallop } from '../../runtime/arrays/search.js';
import { ABSENT, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { Links, reach } from '../cube/links.js';
import {
  flatten,
  joinLists,
  listsOfPairs,
  numberIds,
  ownersOf,
  pickLists,
  type Lists,
} from '../rows/lists.js';

/** The rows of a run for each node from which the nodes are looked up, and the run is not scanned. */
const FEW_NODES = 64;

/** The snapshot has no delta. A node of 0 leads nowhere. */
export function follow(snapshot: Snapshot, path: Path, nodes: Uint32Array, back = false): Lists {
  const { dictionary, tensor } = snapshot;
  switch (path.type) {
    case 'link':
      return step(snapshot, [dictionary.find(path.predicate)], nodes, back);
    case 'negated': {
      const barred = path.predicates.map((predicate) => dictionary.find(predicate));
      const others = Array.from(tensor.predicates).filter((id) => !barred.includes(id));
      return step(snapshot, others, nodes, back);
    }
    case 'inverse':
      return follow(snapshot, path.path, nodes, !back);
    case 'sequence':
      return (back ? path.paths.toReversed() : path.paths).reduce<Lists>(
        (reached, next) => flatten(reached, follow(snapshot, next, reached.ids, back)),
        { ids: nodes },
      );
    case 'alternative':
      return joinLists(
        path.paths.map((branch) => follow(snapshot, branch, nodes, back)),
        nodes.length,
      );
    default:
      return repeated(snapshot, path.type, path.path, nodes, back);
  }
}

function step(snapshot: Snapshot, predicates: number[], nodes: Uint32Array, back: boolean): Lists {
  const runs = predicates.flatMap(
    (id) => snapshot.tensor.slice(id)?.by(back ? 'object' : 'subject') ?? [],
  );
  const only = runs.length === 1 ? merge(runs[0].keys[0], runs[0].keys[1], nodes) : undefined;
  if (only) return { ids: only };
  const { numbers, distinct: wanted } = numberIds(nodes);
  const distinct = TupleIndex.of(wanted);
  const [starts, ends] = [new IdList(), new IdList()];
  for (const { keys, size } of runs) {
    checkBudget();
    for (const list of [starts, ends]) list.reserve(Math.min(size, distinct.size));
    if (wanted.length * FEW_NODES > size) {
      collect(keys[0], keys[1], distinct, starts, ends);
      continue;
    }
    for (const node of wanted) {
      const from = bisect(keys[0], node, 0, size);
      const to = gallop(keys[0], node + 1, from, size);
      collect(keys[0].subarray(from, to), keys[1].subarray(from, to), distinct, starts, ends);
    }
  }
  return pickLists(listsOfPairs(starts.view(), ends.view(), distinct.size), numbers);
}

/** For a table's column: the nodes ascend, and each has at most one end. Undefined once it finds otherwise. */
function merge(froms: Uint32Array, tos: Uint32Array, nodes: Uint32Array): Uint32Array | undefined {
  const ends = newIds(nodes.length);
  for (let i = 0, row = 0; i < nodes.length; i++) {
    if (i > 0 && nodes[i] <= nodes[i - 1]) return undefined;
    while (row < froms.length && froms[row] < nodes[i]) row++;
    for (; row < froms.length && froms[row] === nodes[i]; row++) {
      if (ends[i] !== 0 && ends[i] !== tos[row]) return undefined;
      ends[i] = tos[row];
    }
  }
  return ends;
}

/** The rows of one triple in several graphs are neighbours, and count once. */
function collect(
  froms: Uint32Array,
  tos: Uint32Array,
  wanted: TupleIndex,
  starts: IdList,
  ends: IdList,
): void {
  for (let row = 0; row < froms.length; row++) {
    if (row > 0 && froms[row] === froms[row - 1] && tos[row] === tos[row - 1]) continue;
    const number = wanted.find(froms[row]);
    if (number === ABSENT) continue;
    starts.push(number);
    ends.push(tos[row]);
  }
}

/** The pairs that `path` joins, among the nodes that it leads to from these when it is repeated. */
export function linksFrom(
  snapshot: Snapshot,
  path: Path,
  nodes: Uint32Array,
  { back = false, rounds = Infinity } = {},
): Links {
  const seen = TupleIndex.of(nodes);
  const [sources, targets] = [new IdList(), new IdList()];
  for (let frontier = seen.column(); frontier.length > 0 && rounds-- > 0;) {
    const reached = follow(snapshot, path, frontier, back);
    const next = new IdList();
    ownersOf(reached).forEach((owner, i) => {
      const target = reached.ids[i];
      if (target === 0) return;
      sources.push(frontier[owner]);
      targets.push(target);
      if (!seen.has(target)) next.push(target);
      seen.add(target);
    });
    frontier = next.view();
  }
  return new Links(sources.view(), targets.view());
}

function repeated(
  snapshot: Snapshot,
  type: 'zero-or-more' | 'one-or-more' | 'zero-or-one',
  path: Path,
  nodes: Uint32Array,
  back: boolean,
): Lists {
  const distinct = new TupleIndex();
  const numbers = distinct.addAll([nodes], nodes.length);
  const starts = distinct.column();
  const rounds = type === 'zero-or-one' ? 1 : Infinity;
  const links = linksFrom(snapshot, path, starts, { back, rounds });
  const [owners, ends] = [new IdList(), new IdList()];
  starts.forEach((start, i) => {
    const firsts = type === 'one-or-more' ? links.from(start) : [start, ...links.from(start)];
    const reached = type === 'zero-or-one' ? reach(firsts) : reach(firsts, links);
    owners.append(newIds(reached.length).fill(i));
    ends.append(reached);
  });
  return pickLists(listsOfPairs(owners.view(), ends.view(), starts.length), numbers);
}
