import { NO_IDS } from '../../runtime/memory/buffers.js';
import { shardOf, shardOfObject, type Placement } from '../placement/placement.js';
import { Run } from './run.js';
import { rangeOfPair } from '../../runtime/arrays/search.js';
import type { Indexable, Origin } from '../indexes/derived-index.js';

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

/** The quads of one predicate. */
export class Slice implements Indexable {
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
  slots: Indexable['slots'];

  constructor(
    readonly predicate: number,
    words: Uint32Array,
    readonly placement: Placement,
    readonly origin: Origin | undefined = undefined,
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
      const [ofSubjects, ofObjects] = ['subject', 'object'].map(
        (leading) => origin && { ...origin, key: `${origin.key} ${leading} ${shard}` },
      );
      this.bySubject.push(
        new Run(bySubject[0], bySubject[1], bySubject.at(2), bySubject, ofSubjects),
      );
      this.byObject.push(new Run(byObject[1], byObject[0], byObject.at(2), byObject, ofObjects));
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

  get graphBounds(): { least: number; most: number } {
    return { least: this.words[1], most: this.words[2] };
  }

  mayHaveGraph(graph: number): boolean {
    return this.words[1] <= graph && graph <= this.words[2];
  }
}
