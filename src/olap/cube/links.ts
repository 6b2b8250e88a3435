import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import { bisect, gallop } from '../../runtime/arrays/search.js';
import { dropRepeats, sortRows } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';

/** Distinct pairs of ids, to be followed from the first to the second. */
export class Links {
  readonly sources: Uint32Array;
  readonly targets: Uint32Array;

  /** Takes the columns over. */
  constructor(sources: Uint32Array, targets: Uint32Array) {
    sortRows([sources, targets]);
    [this.sources, this.targets] = dropRepeats([sources, targets]);
  }

  /** Ascending. */
  from(source: number): Uint32Array {
    const { sources } = this;
    const start = this.firstRow(source);
    return this.targets.subarray(start, gallop(sources, source + 1, start, sources.length));
  }

  /** The source's links are the rows from this one on that have it. Loops over them allocate nothing. */
  firstRow(source: number): number {
    return bisect(this.sources, source, 0, this.sources.length);
  }

  reversed(): Links {
    return new Links(this.targets.slice(), this.sources.slice());
  }
}

/** The starts and all that chains of links lead to from them, ascending. */
export function reach(starts: Iterable<number>, ...ways: Links[]): Uint32Array {
  const seen = new TupleIndex();
  const queue = new IdList();
  for (const start of starts) if (seen.add(start) === queue.length) queue.push(start);
  for (let i = 0; i < queue.length; i++) {
    if ((i & 0xfff) === 0) checkBudget();
    const from = queue.ids[i];
    for (const links of ways) {
      const { sources, targets } = links;
      for (let row = links.firstRow(from); row < sources.length && sources[row] === from; row++) {
        if (seen.add(targets[row]) === queue.length) queue.push(targets[row]);
      }
    }
  }
  return queue.view().sort();
}

/** A chain of links that leads back to its start, if one can be reached. Loops do not count. */
export function findCycle(starts: Uint32Array, links: Links): number[] | undefined {
  const { sources, targets } = links;
  const entered = new TupleIndex();
  const cleared = new TupleIndex();
  // The chain being followed, and for each node on it the row of the next link to try.
  const path: number[] = [];
  const rows: number[] = [];
  const enter = (node: number) => {
    if ((entered.add(node) & 0xfff) === 0) checkBudget();
    path.push(node);
    rows.push(links.firstRow(node));
  };
  for (let i = starts.length - 1; i >= 0; i--) {
    if (!entered.has(starts[i])) enter(starts[i]);
    while (path.length > 0) {
      const node = path[path.length - 1];
      const row = rows[rows.length - 1]++;
      if (row === sources.length || sources[row] !== node) {
        cleared.add(node);
        path.pop();
        rows.pop();
      } else if (!entered.has(targets[row])) enter(targets[row]);
      else if (!cleared.has(targets[row]) && targets[row] !== node) {
        return [...path.slice(path.indexOf(targets[row])), targets[row]];
      }
    }
  }
  return undefined;
}
