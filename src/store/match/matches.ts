/** The probes by which the store is asked for a pattern, and the batches of columns in which it answers. */
import { NO_IDS } from '../../runtime/memory/buffers.js';
import type { Part } from './parts.js';

/** `size` patterns with the same positions bound. A position without a column is free. */
export interface Probes {
  size: number;
  subjects?: Uint32Array;
  predicates?: Uint32Array | number;
  objects?: Uint32Array;
  graphs?: Uint32Array;
  /** Asks for only some of the matches. The subject or the object must be free. */
  part?: Part;
}

export const POSITIONS = ['subjects', 'predicates', 'objects', 'graphs'] as const;
export type QuadColumn = (typeof POSITIONS)[number];

/** `probes` says which probe each quad matched. Columns are read-only: some are the store's own. */
export type Column = QuadColumn | 'probes';

/** With `counts`, matches that agree in all wanted columns may come as one row. */
export type Wanted = Partial<Record<Column | 'counts', boolean>>;

/** Has the columns that were wanted. With none wanted it is a count, and may exceed the batch size. */
export interface Matches extends Record<Column, Uint32Array> {
  size: number;
  /** How many matches each row stands for, unless each stands for one. */
  counts: Uint32Array | undefined;
}

/** The size of batches: `rows` at first, and twice as many after each, up to `most`. */
export interface Pace {
  rows: number;
  readonly most: number;
}

export function noMatches(size: number): Matches {
  return {
    size,
    probes: NO_IDS,
    subjects: NO_IDS,
    predicates: NO_IDS,
    objects: NO_IDS,
    graphs: NO_IDS,
    counts: undefined,
  };
}
