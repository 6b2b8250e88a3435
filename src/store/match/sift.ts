/** Keeps, of the ranges that probes led to, the rows in the graph that each probe asks for. */
import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { Ranges } from '../../runtime/arrays/ranges.js';
import type { Run } from '../quads/run.js';

const BLOCK = 1 << 16;

/** Empties the ranges whose one row is in another graph than asked for. False if no range has more. */
export function siftSingles(
  graphs: Uint32Array,
  asked: Uint32Array,
  { starts, ends }: Ranges,
): boolean {
  let hasLonger = false;
  for (let i = 0; i < starts.length; i++) {
    const start = starts[i];
    if (ends[i] === start + 1) ends[i] = start + Number(graphs[start] === asked[i]);
    else if (ends[i] > start) hasLonger = true;
  }
  return hasLonger;
}

/** Of each range, the rows in the graph that its probe asks for, and the probe of each. */
export function siftRanges(
  run: Run,
  asked: Uint32Array,
  { probes, ranges }: { probes: Uint32Array; ranges: Ranges },
): { probes: Uint32Array; ranges: Ranges } {
  const [owners, starts, ends] = [new IdList(), new IdList(), new IdList()];
  const graphs = run.graphs!;
  let unchecked = 0;
  const spend = (rows: number) => {
    if ((unchecked += rows) < BLOCK) return;
    checkBudget();
    unchecked = 0;
  };
  for (let i = 0; i < probes.length; i++) {
    const graph = asked[probes[i]];
    for (let from = ranges.starts[i], to; from < ranges.ends[i]; from = to) {
      to = Math.min(ranges.ends[i], from + BLOCK);
      spend(to - from);
      for (let row = find(graphs, graph, from, to); row < to; row = find(graphs, graph, row, to)) {
        owners.push(probes[i]);
        starts.push(row);
        while (row < to && graphs[row] === graph) row++;
        ends.push(row);
      }
    }
  }
  return { probes: owners.view(), ranges: { starts: starts.view(), ends: ends.view() } };
}

function find(column: Uint32Array, id: number, from: number, to: number): number {
  while (from < to && column[from] !== id) from++;
  return from;
}
