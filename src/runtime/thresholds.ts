/**
 * The sizes at which the engine changes its way of working. No answer depends on them, and tests
 * lower them so that small data takes every path. A worker gets the values that hold when it starts.
 */
export const thresholds = {
  /** A join that costs fewer rows saves less by a better order than the search for it takes. */
  searchedJoinRows: 5000,
  /** A plan is cut into parts from so many rows out of all its steps. */
  splitRows: 30_000,
  /** From so many, helpers are called before any part is timed. */
  helpedRows: 600_000,
  /** Every thread repeats the steps before a cut, and too few rows make uneven parts. */
  cutRows: 1000,
  /** A smaller slice goes whole into one part, when the pattern has many slices to distribute. */
  cutSliceRows: 1 << 12,
  /** A DISTINCT or group with fewer tuples is in the cache without being partitioned. */
  partitionedTuples: 100_000,
  tuplesPerPartition: 12_000,

  /** A transaction that changes more quads rebuilds slices, and does not go to the delta. */
  deltaQuads: 10_000,
  /** The changes after which a small dataset's delta is folded. */
  foldedChanges: 2048,
  /** The removed quads after which a small dictionary is searched for unused terms. */
  compactedRemovals: 1000,

  /** An index of a smaller slice is quicker to build than to send, so each thread makes its own. */
  sharedIndexRows: 1 << 12,
  /** So few slices are about as quick to try as a term index is to read, and take no memory. */
  fewSlices: 48,
  /** Every lookup tries a slice that a term index leaves out, so that must save some megabytes. */
  omittedSliceRows: 1 << 18,
  /** So few rows are as cheap to sift for a graph as to search in its order. */
  siftedRows: 8,
  /** By name, the indexes that are never kept, and those that are built at their first chance. */
  indexes: {} as Partial<Record<string, 'off' | 'on'>>,
};

export type Thresholds = typeof thresholds;
