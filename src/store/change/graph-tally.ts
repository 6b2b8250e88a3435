import { gather, mapIds, newIds, rowsPassing } from '../../runtime/memory/buffers.js';
import type { Slice } from '../quads/slice.js';
import { bounds } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';

/** Sums counts of quads by graph. */
export class GraphTally {
  private readonly graphs = new TupleIndex();
  private counts = new Float64Array(4);

  add(graph: number, count: number): void {
    const i = this.graphs.add(graph);
    this.makeRoom()[i] += count;
  }

  addAll(graphs: Uint32Array, counts: Uint32Array | Float64Array, sign: 1 | -1 = 1): void {
    const numbers = this.graphs.addAll([graphs], graphs.length);
    const own = this.makeRoom();
    for (let i = 0; i < numbers.length; i++) own[numbers[i]] += sign * counts[i];
  }

  addSlice(slice: Slice | undefined, sign: 1 | -1): void {
    if (!slice) return;
    if (slice.onlyGraph !== undefined) return this.add(slice.onlyGraph, sign * slice.size);
    for (const run of slice.bySubject) this.addRows(run.keys[2], sign, slice.graphBounds);
  }

  /** Graphs whose ids lie close together, as the modules of a built cube do, are counted by id. */
  addRows(graphs: Uint32Array, sign: 1 | -1, { least, most } = bounds(graphs)): void {
    if (graphs.length === 0) return;
    if (least === most) return this.add(least, sign * graphs.length);
    if (most - least < graphs.length) {
      const counts = countFrom(least, graphs, newIds(most - least + 1));
      const filled = rowsPassing(counts.length, (i) => counts[i] > 0);
      return this.addAll(
        mapIds(filled, (i) => least + i),
        gather(counts, filled),
        sign,
      );
    }
    for (let start = 0, row = 1; row <= graphs.length; row++) {
      if (row < graphs.length && graphs[row] === graphs[start]) continue;
      this.add(graphs[start], sign * (row - start));
      start = row;
    }
  }

  totals(): { graphs: Uint32Array; growth: Float64Array } {
    return { graphs: this.graphs.column().slice(), growth: this.counts.slice(0, this.graphs.size) };
  }

  private makeRoom(): Float64Array {
    if (this.graphs.size <= this.counts.length) return this.counts;
    const grown = new Float64Array(Math.max(this.graphs.size, 2 * this.counts.length));
    grown.set(this.counts);
    return (this.counts = grown);
  }
}

function countFrom(least: number, graphs: Uint32Array, counts: Uint32Array): Uint32Array {
  for (let row = 0; row < graphs.length; row++) counts[graphs[row] - least]++;
  return counts;
}
