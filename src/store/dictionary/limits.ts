/** The bounds that 32-bit ids and offsets put on a dictionary. `docs/production.md` lists them. */
import { QuadcubeError } from '../../runtime/errors.js';

/** Only tests change these, to reach them with little data. */
export const TERM_LIMITS = {
  /** Ids are also kept in signed words, and the highest unsigned ones are marks. */
  ids: 2 ** 31 - 1,
  /** A hash table's slot has the term's number and some bits of its hash. */
  termsInLayer: 2 ** 29,
  /** An entry's arena is noted in one byte. */
  arenas: 256,
  arenaBytes: 2 ** 29,
  /** A term must fit an arena, and a JavaScript string. */
  termBytes: 500 * 2 ** 20,
};

const refusal = (message: string) => new QuadcubeError('too-large', message);
const figure = (number: number) => number.toLocaleString('en-US');

export const tooManyIds = (): QuadcubeError =>
  refusal(
    `A dataset can have at most ${figure(TERM_LIMITS.ids)} distinct terms, counting those that a query computes. Divide the data among several datasets.`,
  );

export const tooManyTerms = (): QuadcubeError =>
  refusal(
    `One load, write or query can add at most ${figure(TERM_LIMITS.termsInLayer)} distinct terms. Do it in several parts.`,
  );

export const tooMuchText = (): QuadcubeError =>
  refusal(
    `The new terms of one load, write or query must fit ${TERM_LIMITS.arenas} blocks of at most ${figure(TERM_LIMITS.arenaBytes)} bytes. Do it in several parts.`,
  );

export const termTooLong = (bytes: number): QuadcubeError =>
  refusal(
    `A term has ${figure(bytes)} bytes, and none can have more than ${figure(TERM_LIMITS.termBytes)}.`,
  );

/**
 * Whether one table is sure to have room for so many terms, whose entries take so many bytes. An
 * arena is left only for an entry that does not fit, so any two in a row hold more than the first has room for.
 * Arenas double, so the small ones at the start are at most an eighth of all.
 */
export function fitsOneLayer(terms: number, bytes: number): boolean {
  const { termsInLayer, arenas, arenaBytes } = TERM_LIMITS;
  return terms <= termsInLayer && bytes <= (arenas * arenaBytes) / 4;
}
