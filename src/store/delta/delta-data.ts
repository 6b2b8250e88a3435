/** A delta as it passes between threads. */
import type { TermTableData } from '../dictionary/term-table.js';

/** The fields of a snapshot that are short enough to go whole with each message. */
export interface Fields {
  documents?: number;
  origin?: string;
}

export interface DeltaData {
  /** Of two deltas with the same id, one is a prefix of the other. */
  id: number;
  /** How many transactions it holds. */
  entries: number;
  changes: Uint32Array;
  /** The terms that the stored layers lack. */
  terms: TermTableData;
  /** Those that differ from the base's. */
  fields: Fields;
  /** A line of JSON for each change that has notes. */
  notes?: Uint8Array;
}
