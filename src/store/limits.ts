/** The bounds that 32-bit row numbers, and JavaScript itself, put on a dataset. `docs/production.md` lists them. */
import { QuadcubeError } from '../runtime/errors.js';

/** Only tests change these, to reach them with little data. */
export const STORE_LIMITS = {
  /** A slice has up to six words for each quad, and must fit one buffer. */
  quadsInPredicate: 700_000_000,
  /** Indexes number the rows of all slices, and searches add two such numbers. */
  quadsInDataset: 2 ** 31 - 1,
  /** A commit counts its rows in words, before it has dropped the repeated ones. */
  quadsInWrite: 2 ** 31 - 1,
  /** A slice's place in its buffer is one word, whose highest value is a mark. */
  wordsInBuffer: 2 ** 32 - 2,
  /** A `Set` holds 2 ** 24 members. */
  emptyGraphs: 16_000_000,
  /** A record of a log, or the JSON of a checkpoint, is read as one string. */
  bytesOfJson: 500 * 2 ** 20,
};

type Limit = keyof typeof STORE_LIMITS;

const DIVIDE = 'Divide the data among several datasets.';

const REFUSALS: Record<Limit, (most: string) => string> = {
  quadsInPredicate: (most) => `A predicate can have at most ${most} quads. ${DIVIDE}`,
  quadsInDataset: (most) => `A dataset can have at most ${most} quads. ${DIVIDE}`,
  quadsInWrite: (most) =>
    `One write can add and remove at most ${most} quads, counting repeated ones. Do it in several parts.`,
  wordsInBuffer: (most) => `One buffer of slices can have at most ${most} words. ${DIVIDE}`,
  emptyGraphs: (most) =>
    `A dataset can have at most ${most} empty graphs. Use DROP in place of CLEAR.`,
  bytesOfJson: (most) =>
    `The prefixes and the names of empty graphs of a dataset, or the text of one logged change, can take at most ${most} bytes on disk.`,
};

export function beyond(limit: Limit): QuadcubeError {
  return new QuadcubeError(
    'too-large',
    REFUSALS[limit](STORE_LIMITS[limit].toLocaleString('en-US')),
  );
}

/** What is beyond a limit already may still shrink. */
export function checkLimit(limit: Limit, after: number, before = 0): void {
  if (after > STORE_LIMITS[limit] && after > before) throw beyond(limit);
}
