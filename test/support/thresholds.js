/** Lowers the engine's thresholds, so that a few quads take the paths of millions. */
import { thresholds } from '#dist/runtime/thresholds.js';
import { INDEXES } from '#dist/store/indexes/index-table.js';

const USUAL = { ...thresholds, quickRuns: 1 };

export const allIndexes = (state) => Object.fromEntries(INDEXES.map((name) => [name, state]));

export const TINY = {
  searchedJoinRows: 0,
  fewPairs: 0,
  rewriteGain: 0,
  sampledRows: 0,
  orderedRows: 0,
  aggregatedRows: 0,
  narrowedRows: 0,
  sampledJoinRows: 0,
  splitRows: 1,
  helpedRows: 1,
  cutRows: 1,
  cutSliceRows: 4,
  partitionedTuples: 2,
  tuplesPerPartition: 1,
  deltaQuads: 12,
  foldedChanges: 6,
  compactedRemovals: 4,
  sharedIndexRows: 1,
  fewSlices: 1,
  omittedSliceRows: 8,
  siftedRows: 0,
  segmentWords: 40,
  waitingRows: 2,
  sievedRatio: 0,
  indexes: allIndexes('on'),
};

/** Those that `changes` leaves out are as usual. They reach the workers of databases opened afterwards. */
export function setThresholds(changes = {}) {
  Object.assign(thresholds, USUAL, changes);
}
