/** Decimal point or comma, day or month first: a column decides for itself, or else the others do. */
import type { Spelling } from './spellings.js';
import type { Survey } from './survey.js';

/** An index into `Readings`. */
export type Convention = 0 | 1;

/** That of a column whose values fit no other. */
export interface Evidence {
  kind: Spelling['kind'];
  convention: Convention;
}

/** The one that fits more rows. Nothing if both fit equally well, with different values. */
export function ownConvention({ fits, ambiguous }: Survey): Convention | undefined {
  const [first, second] = fits.map(({ misfitRows }) => misfitRows);
  if (first !== second) return first < second ? 0 : 1;
  return ambiguous === undefined ? 0 : undefined;
}

export function evidenceOf({ fits }: Survey, kind: Spelling['kind']): Evidence | undefined {
  const [first, second] = fits.map(({ misfitRows }) => misfitRows);
  return first === second ? undefined : { kind, convention: first < second ? 0 : 1 };
}

/** For a column that is ambiguous by itself, as `example` is. */
export function borrowedConvention(
  kind: Spelling['kind'],
  example: string,
  evidence: Evidence[],
  separator: string | undefined,
): Convention | undefined {
  const shown = new Set(evidence.filter((one) => one.kind === kind).map((one) => one.convention));
  const agreed = shown.size === 1 ? [...shown][0] : undefined;
  // `1.234` is how programs write a decimal, and semicolons are the sign of a decimal comma.
  if (kind !== 'numbers' || example.includes(',') || separator === ';') return agreed;
  if (agreed !== 1) return 0;
  return separator === ',' ? undefined : 1;
}
