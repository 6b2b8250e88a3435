/**
 * The sizes at which the engine changes its way of working. No answer depends on them, and tests
 * lower them so that small data takes every path. A worker gets the values that hold when it starts.
 */
export const thresholds = {
  /**
   * The cost, in rows, from which a better join order is searched for. Below it the search costs more
   * than it saves.
   */
  searchedJoinRows: 5000,
  /** So small a cross product costs less than setting up a hash join. */
  fewPairs: 200,
  /** Estimates are rough, so a rewrite is made only where it looks so many times cheaper. */
  rewriteGain: 3,
  /** A join whose every start has so many rows tries its filters on a sample before it is ordered. */
  sampledRows: 2000,
  /** The characters of RDF/XML from which the scanner is tried. In fewer, hardly a tag comes twice. */
  scannedXmlLength: 256,
  /** The new facts of one predicate from which inference takes up the other predicates first. */
  waitingRows: 10_000,
  /** Facts are sieved by a predicate that has so many times fewer, before a rule joins them. */
  sievedRatio: 8,
  /** A smaller slice is scanned as quickly as its values are searched. */
  orderedRows: 2000,
  /** A join of fewer rows is aggregated in one stage. */
  aggregatedRows: 50_000,
  /** A subquery that costs fewer rows is evaluated whole, however few of its groups are joined. */
  narrowedRows: 10_000,
  /** The cost, in rows, from which a join's order is tried on a sample of its solutions. */
  sampledJoinRows: 100_000,
  /** The rows out of all its steps from which a plan is cut into parts. */
  splitRows: 30_000,
  /** The rows from which a partitioned plan calls helpers before any part is timed. */
  helpedRows: 600_000,
  /**
   * The fewest rows of a pattern that is cut into parts. Fewer make uneven parts, and every thread
   * repeats the steps before a cut.
   */
  cutRows: 1000,
  /**
   * The fewest rows of a slice that is cut, when the pattern has many slices. A smaller one goes
   * whole into one part.
   */
  cutSliceRows: 1 << 12,
  /** The tuples from which a DISTINCT or a group is partitioned. Fewer fit the cache as they are. */
  partitionedTuples: 100_000,
  tuplesPerPartition: 12_000,
  /**
   * How often a worker must find a template quick before the main thread tries it inline. The first
   * attempts load and compile code, which only a text that keeps coming pays back.
   */
  quickRuns: 16,

  /** The size from which Turtle and TriG are scanned. Below it the parser is done as soon. */
  scannedTurtleBytes: 1 << 14,
  /** The least chunk of Turtle or TriG for one worker. */
  turtleChunkBytes: 1 << 20,
  /** The bytes of an unfinished statement from which one parser streams the rest of its document. */
  longestTurtleStatement: 1 << 23,

  /** A transaction that changes more quads rebuilds slices, and does not go to the delta. */
  deltaQuads: 10_000,
  /** The changes after which a small dataset's delta is folded. */
  foldedChanges: 2048,
  /** The removed quads after which a small dictionary is searched for unused terms. */
  compactedRemovals: 1000,

  /**
   * The rows from which a slice's index is shared between threads. A smaller one is quicker to build
   * than to send.
   */
  sharedIndexRows: 1 << 12,
  /** The slices up to which no term index is built: trying each is about as quick, and takes no memory. */
  fewSlices: 48,
  /**
   * The rows from which a term index may leave a slice out. Every lookup tries such a slice, so that
   * must save some megabytes.
   */
  omittedSliceRows: 1 << 18,
  /** The rows up to which a range is sifted for a graph: that is as cheap as a search in the graph order. */
  siftedRows: 8,
  /** A text index is built in segments of so many words, which bounds the memory that building takes. */
  segmentWords: 1 << 23,
  /** On Spark, about how many of a dataset's quads a cube is guessed from. */
  sampledQuads: 1 << 19,
  /** On Spark, the bytes from which the executors read a table's file. A smaller one is quicker to send. */
  clusterTableBytes: 1 << 20,
  /** On Spark, the distinct cells of a column up to which Quadcube converts each of them itself. */
  convertedCells: 1 << 15,
  /** On Spark, about how many cells of a file that the executors read a cube is guessed from. */
  guessedCells: 1 << 23,
  /** By name, the indexes that are never kept, and those that are built at their first chance. */
  indexes: {} as Partial<Record<string, 'off' | 'on'>>,
};

export type Thresholds = typeof thresholds;
