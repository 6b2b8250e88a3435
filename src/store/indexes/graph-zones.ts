import { checkBudget } from '../../runtime/budget.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { Ranges } from '../../runtime/arrays/ranges.js';
import { bisect } from '../../runtime/arrays/search.js';

const ZONE = 32;
const ZONES_UNCHECKED = 1 << 11;
/** Zones are tight if a search for a graph is left with no more than so many, and such a fraction of all. */
const TIGHT = 8;
const SAMPLES = 16;

/**
 * Bounds on where each graph lies in a run, whose rows are cut into zones. Terms get their ids as
 * they are read, so a graph column often nearly ascends, even where its stretches are short.
 * A graph comes after the zones that end a prefix of lesser ones, and before those that start a
 * suffix of greater ones. Both lists ascend whatever the column does.
 */
export class GraphZones {
  /** The greatest graph up to each zone, and the least from it on. */
  private readonly greatest: Uint32Array;
  private readonly least: Uint32Array;
  readonly areTight: boolean;

  constructor(column: Uint32Array) {
    const zones = Math.ceil(column.length / ZONE);
    const words = newIds(2 * zones);
    const [greatest, least] = [words.subarray(0, zones), words.subarray(zones)];
    for (let from = 0; from < zones; from += ZONES_UNCHECKED) {
      checkBudget();
      measure(column, from, Math.min(zones, from + ZONES_UNCHECKED), greatest, least);
    }
    for (let zone = zones - 1; zone > 0; zone--)
      least[zone - 1] = Math.min(least[zone - 1], least[zone]);
    this.greatest = greatest;
    this.least = least;
    let rows = 0;
    for (let i = 0; i < SAMPLES; i++) {
      const graph = column[Math.floor((i * column.length) / SAMPLES)];
      rows += this.endOf(graph) - this.startOf(graph);
    }
    this.areTight = rows / SAMPLES <= Math.min(TIGHT * ZONE, column.length / TIGHT);
  }

  /** The first row that can be in the graph. Like `endOf`, it may be past the last. */
  startOf(graph: number): number {
    return ZONE * bisect(this.greatest, graph, 0, this.greatest.length);
  }

  endOf(graph: number): number {
    return ZONE * bisect(this.least, graph + 1, 0, this.least.length);
  }

  /** Cuts each range down to the rows that can be in the graph that its probe asks for. */
  narrow(asked: Uint32Array, { starts, ends }: Ranges): void {
    for (let i = 0; i < starts.length; i++) {
      if (ends[i] - starts[i] <= ZONE) continue;
      starts[i] = Math.min(ends[i], Math.max(starts[i], this.startOf(asked[i])));
      ends[i] = Math.max(starts[i], Math.min(ends[i], this.endOf(asked[i])));
    }
  }
}

/** For the zones `[from, to)`: the greatest graph so far, and the least in each. */
function measure(
  column: Uint32Array,
  from: number,
  to: number,
  greatest: Uint32Array,
  least: Uint32Array,
): void {
  let high = from > 0 ? greatest[from - 1] : 0;
  for (let zone = from; zone < to; zone++) {
    const end = Math.min(column.length, (zone + 1) * ZONE);
    let low = column[end - 1];
    for (let row = zone * ZONE; row < end; row++) {
      if (column[row] < low) low = column[row];
      if (column[row] > high) high = column[row];
    }
    greatest[zone] = high;
    least[zone] = low;
  }
}
