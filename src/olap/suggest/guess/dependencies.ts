/** Whether one column determines another, beyond what chance would give. */
import { checkBudget } from '../../../runtime/budget.js';
import { gather } from '../../../runtime/memory/buffers.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { codesOf, liesBehind, type Candidate } from './candidates.js';
import { singular, withoutKeyWord, wordsOf } from '../names.js';
import { spread } from '../profile.js';
import { USUAL_HIERARCHIES } from '../vocabulary.js';

/** Every pair of columns is compared, so only on this many facts. Most pairs fail on far fewer. */
const SAMPLE = 20_000;
const FIRST_LOOK = 500;
/** The natural logarithm of the odds against an accident. */
const ENOUGH_EVIDENCE = 7;
/** The fraction of values that may have several parents, as Portland has. */
const AMBIGUOUS_VALUES = 0.1;

export class Dependencies {
  private readonly rows: Uint32Array;
  private readonly samples = new Map<Candidate, Uint32Array>();
  private readonly answers = new Map<Candidate, Map<Candidate, boolean>>();

  constructor(facts: number) {
    this.rows = spread(facts, SAMPLE);
  }

  determines(fine: Candidate, coarse: Candidate): boolean {
    if (!this.answers.has(fine)) this.answers.set(fine, new Map());
    const answers = this.answers.get(fine)!;
    if (!answers.has(coarse)) answers.set(coarse, this.test(fine, coarse));
    return answers.get(coarse)!;
  }

  /** Whether nearly each value of one goes with just one value of the other, as a code does with its name. */
  areTwins(one: Candidate, other: Candidate): boolean {
    const [fine, coarse] = one.size >= other.size ? [one, other] : [other, one];
    if (coarse.size < 0.95 * fine.size || isUsualStep(fine, coarse)) return false;
    if (liesBehind(one, other) || liesBehind(other, one))
      return fine.size === coarse.size && !isUsualLevel(liesBehind(one, other) ? one : other);
    // What lies behind one link is a level of that link's dimension, whatever another column repeats.
    if (one.via !== other.via) return false;
    return this.determines(fine, coarse) && this.determines(coarse, fine);
  }

  private test(fine: Candidate, coarse: Candidate): boolean {
    checkBudget();
    // With several values at two levels, only a link says which go together.
    if (fine.several || coarse.several) return coarse.via === fine;
    if (liesBehind(coarse, fine)) return true;
    if (liesBehind(fine, coarse) || (coarse.via && coarse.root !== fine.root)) return false;
    const [fines, coarses] =
      fine.byRoot && coarse.byRoot
        ? [fine.byRoot, coarse.byRoot]
        : [this.sample(fine), this.sample(coarse)];
    const usual = isUsualStep(fine, coarse);
    const tolerance = usual ? 0.5 : AMBIGUOUS_VALUES;
    if (fines.length > 4 * FIRST_LOOK) {
      const some = spread(fines.length, FIRST_LOOK);
      const { values, ambiguous } = compare(gather(fines, some), gather(coarses, some));
      if (ambiguous > 2 * tolerance * values) return false;
    }
    const { values, repeated, ambiguous, repeats, conflicts, chance } = compare(fines, coarses);
    if (ambiguous > tolerance * values || chance === 1) return false;
    if (usual) return ambiguous <= Math.max(1, tolerance * repeated);
    return (
      conflicts <= 0.05 * repeats * (1 - chance) && -repeats * Math.log(chance) >= ENOUGH_EVIDENCE
    );
  }

  private sample(candidate: Candidate): Uint32Array {
    if (!this.samples.has(candidate)) this.samples.set(candidate, codesOf(candidate, this.rows));
    return this.samples.get(candidate)!;
  }
}

/**
 * Of the fine `values`, some are `repeated`, and some of those are `ambiguous`.
 * Of the rows that have both values: `repeats` have a fine value that came before, and `conflicts`
 * of those have another coarse value than it last had. Two rows agree on that with `chance`.
 */
function compare(fines: Uint32Array, coarses: Uint32Array) {
  const fineNumbers = new TupleIndex().addAll([fines], fines.length);
  const coarseNumbers = new TupleIndex().addAll([coarses], fines.length);
  const parents = new Uint32Array(fines.length);
  const isAmbiguous = new Uint8Array(fines.length);
  const counts = new Uint32Array(fines.length);
  const sightings = new Uint32Array(fines.length);
  let [values, repeated, ambiguous, repeats, conflicts, agreeing] = [0, 0, 0, 0, 0, 0];
  for (let row = 0; row < fines.length; row++) {
    if (fines[row] === 0 || coarses[row] === 0) continue;
    const value = fineNumbers[row];
    agreeing += 2 * counts[coarseNumbers[row]]++ + 1;
    if (parents[value] === 0) values++;
    else repeats++;
    if (++sightings[value] === 2) repeated++;
    if (parents[value] !== 0 && parents[value] !== coarses[row]) {
      conflicts++;
      if (isAmbiguous[value] === 0) ambiguous += isAmbiguous[value] = 1;
    }
    parents[value] = coarses[row];
  }
  const chance = values === 0 ? 1 : agreeing / (values + repeats) ** 2;
  return { values, repeated, ambiguous, repeats, conflicts, chance };
}

function placesOf({ column }: Candidate): number[] {
  const words = withoutKeyWord(wordsOf(column.name).map(singular)).filter(
    (word) => word !== 'name',
  );
  const name = words.join('');
  // The ending decides, so `billingcity` is a city, and the finer wins: a `subcategory` is no category.
  return USUAL_HIERARCHIES.map((chain) => chain.findIndex((noun) => name.endsWith(noun)));
}

export const isUsualLevel = (candidate: Candidate): boolean =>
  placesOf(candidate).some((place) => place >= 0);

/** Whether the names alone suggest it, as `city` and `state` do. */
export function isUsualStep(fine: Candidate, coarse: Candidate): boolean {
  const above = placesOf(coarse);
  return placesOf(fine).some((place, chain) => place >= 0 && place < above[chain]);
}
