/** From a profile of the facts to dimensions and measures. Tables and plain RDF share all of this. */
import { candidatesOf, type Candidate } from './candidates.js';
import { chooseDimensions } from './dimensions.js';
import type { Draft } from '../draft.js';
import { chooseMeasures, measureNames } from './measures.js';
import type { Profile } from '../profile.js';
import { roleOf } from './roles.js';
import { noteTotals } from './totals.js';

export function guessCube(
  facts: Profile,
): Pick<Draft, 'dimensions' | 'measures' | 'omitted' | 'warnings'> {
  const candidates = candidatesOf(facts);
  const reasons = new Map<Candidate, string>();
  const omit = (candidate: Candidate, why: string) => void reasons.set(candidate, why);
  const { dimensions, used: grouped } = chooseDimensions(candidates, facts.rows, omit);
  const names = measureNames(
    dimensions,
    candidates.map(({ path }) => path),
  );
  const { measures, used: measured } = chooseMeasures(candidates, grouped, names, omit);

  const omitted = candidates
    .filter((candidate) => !grouped.includes(candidate) && !measured.includes(candidate))
    .flatMap((candidate) => {
      const { path, via, role, size } = candidate;
      if (!via) {
        const why = reasons.get(candidate) ?? role.why ?? 'it fits none of the dimensions above';
        return [{ name: path, why }];
      }
      const isWorthTelling = !via.via && role.groups && size > 1 && size <= 0.8 * via.size;
      return isWorthTelling ? [{ name: path, why: 'a further way to group, across a link' }] : [];
    });
  return { dimensions, measures, omitted, warnings: noteTotals(dimensions, grouped, measured) };
}

/** How much a profile looks like facts: many rows, with numbers, dates and links. */
export function likenessToFacts(profile: Profile, rows = profile.rows): number {
  const roles = profile.columns.map((column) => roleOf(column, profile));
  const links = profile.columns.filter(({ link }) => link).length;
  return (
    Math.log(rows + 1) +
    (roles.some(({ measure }) => measure) ? 2 : 0) +
    (roles.some(({ date, timePart }) => date ?? timePart) ? 1 : 0) +
    Math.min(links, 4) / 2
  );
}
