import { mayIndex } from '../../runtime/budget.js';
import { gather, NO_IDS } from '../../runtime/memory/buffers.js';
import { shardOf, shardOfObject, type Placement } from '../placement/placement.js';
import { Run } from './run.js';
import { rangeOfPair } from '../../runtime/arrays/search.js';
import { SIFTS_PER_SORT } from '../match/sift.js';
import { orderByKey } from '../../runtime/arrays/sort.js';

/** The graph id of the default graph. */
export const DEFAULT_GRAPH = 0;

/**
 * A slice is stored as consecutive words of a shared buffer:
 *
 *     header    size, least graph, greatest graph, distinct subjects, distinct objects
 *     bounds    shards + 1 row numbers: shard `i` has rows `[bounds[i], bounds[i + 1])`
 *     columns   subject, object, graph, each shard's rows sorted in that order
 *     columns   object, subject, graph, likewise
 *
 * The graph columns are left out where the least graph is also the greatest.
 */
export const HEADER_WORDS = 5;

export type Leading = 'subject' | 'object';

/** The quads of one predicate. Indexes beyond the two stored orders are this thread's own. */
export class Slice {
  readonly size: number;
  /** The one graph of all its quads, if there is just one. */
  readonly onlyGraph: number | undefined;
  readonly hasDefaultGraph: boolean;
  readonly distinctSubjects: number;
  readonly distinctObjects: number;
  /** Just this slice's words. */
  readonly words: Uint32Array;
  /** One run a shard. */
  readonly bySubject: Run[] = [];
  readonly byObject: Run[] = [];
  /** Rows that searches within one graph have had to look at for want of `byGraph`. */
  rowsSifted = 0;
  private readonly graphFirst: Partial<Record<Leading, Run[]>> = {};

  constructor(
    readonly predicate: number,
    words: Uint32Array,
    readonly placement: Placement,
  ) {
    const { shards } = placement;
    this.size = words[0];
    this.onlyGraph = words[1] === words[2] ? words[1] : undefined;
    this.hasDefaultGraph = words[1] === DEFAULT_GRAPH;
    this.distinctSubjects = words[3];
    this.distinctObjects = words[4];

    const width = this.onlyGraph === undefined ? 3 : 2;
    const first = HEADER_WORDS + shards + 1;
    this.words = words.subarray(0, first + 2 * width * this.size);
    for (let shard = 0; shard < shards; shard++) {
      const columns: Uint32Array[] = [];
      for (let c = 0; c < 2 * width; c++) {
        const start = first + c * this.size;
        const bound = HEADER_WORDS + shard;
        columns.push(words.subarray(start + words[bound], start + words[bound + 1]));
      }
      const [bySubject, byObject] = [columns.slice(0, width), columns.slice(width)];
      this.bySubject.push(new Run(bySubject[0], bySubject[1], bySubject.at(2), bySubject));
      this.byObject.push(new Run(byObject[1], byObject[0], byObject.at(2), byObject));
    }
  }

  by(leading: Leading): Run[] {
    return leading === 'subject' ? this.bySubject : this.byObject;
  }

  /** The one shard that can have `term` in that position or, if any can, the number of shards. */
  shardWith(position: Leading, term: number): number {
    return position === 'subject'
      ? shardOf(term, this.placement)
      : shardOfObject(term, this.placement);
  }

  /** The graphs that hold the triple, ascending. */
  graphsOf(subject: number, object: number): Uint32Array {
    const { keys, graphs } = this.bySubject[shardOf(subject, this.placement)];
    const [start, end] = rangeOfPair(keys, subject, object);
    return graphs?.subarray(start, end) ?? (start < end ? Uint32Array.of(this.onlyGraph!) : NO_IDS);
  }

  mayHaveGraph(graph: number): boolean {
    return this.words[1] <= graph && graph <= this.words[2];
  }

  /** Whether listing one graph means looking at the rows of others. */
  scattersGraphs(): boolean {
    if (this.onlyGraph !== undefined) return false;
    for (const run of this.bySubject) run.mapGraphs();
    return this.bySubject.some(({ stretches, zones }) => !stretches && !zones?.areTight);
  }

  /** Runs sorted by graph and then as `by(next)`, once sifting has cost more than sorting would. */
  byGraph(next: Leading): Run[] | undefined {
    if (this.graphFirst[next] || this.rowsSifted <= SIFTS_PER_SORT * this.size)
      return this.graphFirst[next];
    if (!mayIndex(8 * this.size, 16 * this.size)) {
      this.rowsSifted = 0;
      return undefined;
    }
    return (this.graphFirst[next] = this.by(next).map((run) => {
      const order = orderByKey(run.keys[2]);
      const [first, second, graphs] = run.keys.map((column) => gather(column, order));
      const keys = [graphs, first, second];
      return next === 'subject'
        ? new Run(first, second, graphs, keys)
        : new Run(second, first, graphs, keys);
    }));
  }
}
