import { checkBudget } from '../../runtime/budget.js';
import { IdList, newIds } from '../../runtime/memory/buffers.js';
import { bisect, gallop } from '../../runtime/arrays/search.js';
import { orderByKey } from '../../runtime/arrays/sort.js';

/** Shorter stretches would save little, and their list would take more than a byte a row. */
export const LEAST_MEAN_STRETCH = 16;
const BLOCK = 1 << 16;

/**
 * Where each graph lies in a run. Terms get their ids as they are read, so the rows of a graph
 * that was read in one piece mostly lie together. Stretch `i` is rows `[starts[i], ends[i])`, all
 * in `graphs[i]`. Stretches are sorted by graph, and then by row.
 */
export class GraphStretches {
  private constructor(
    private readonly graphs: Uint32Array,
    private readonly starts: Uint32Array,
    private readonly ends: Uint32Array,
  ) {}

  /** Takes one pass over a graph column. Undefined if the graphs are too scattered. */
  static of(column: Uint32Array): GraphStretches | undefined {
    const [graphs, bounds] = [new IdList(), new IdList()];
    for (let from = 0; from < column.length; from += BLOCK) {
      checkBudget();
      addChanges(column, from, Math.min(column.length, from + BLOCK), graphs, bounds);
      if (graphs.length * LEAST_MEAN_STRETCH > column.length) return undefined;
    }
    bounds.push(column.length);
    const order = orderByKey(graphs.view());
    const sorted = (ids: Uint32Array) => newIds(order.length).map((_, i) => ids[order[i]]);
    return new GraphStretches(
      sorted(graphs.ids),
      sorted(bounds.ids),
      sorted(bounds.ids.subarray(1)),
    );
  }

  /** Appends the bounds of the graph's stretches within the rows `[from, to)`, which are not none. */
  find(graph: number, from: number, to: number, starts: IdList, ends: IdList): void {
    const { graphs } = this;
    const first = bisect(graphs, graph, 0, graphs.length);
    const last = gallop(graphs, graph + 1, first, graphs.length);
    for (let i = bisect(this.ends, from + 1, first, last); i < last && this.starts[i] < to; i++) {
      starts.push(Math.max(from, this.starts[i]));
      ends.push(Math.min(to, this.ends[i]));
    }
  }
}

/** Appends each row that is in another graph than the one before, and that graph. */
function addChanges(column: Uint32Array, from: number, to: number, graphs: IdList, rows: IdList) {
  for (let row = from; row < to; row = endOfStretch(column, row, to)) {
    if (row > 0 && column[row] === column[row - 1]) continue;
    graphs.push(column[row]);
    rows.push(row);
  }
}

function endOfStretch(column: Uint32Array, row: number, to: number): number {
  const graph = column[row];
  while (row < to && column[row] === graph) row++;
  return row;
}
