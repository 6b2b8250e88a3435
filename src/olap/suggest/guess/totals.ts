/** Members such as "World" or "All causes", whose facts repeat those of the others. */
import type { Warning } from '../../../rdf/warnings.js';
import type { DimensionDefinition } from '../../definition/schema.js';
import type { Guess } from '../draft.js';
import { listed, quoted } from '../names.js';
import { spread } from '../profile.js';
import { TOTAL_LABEL } from '../vocabulary.js';
import { codesOf, type Candidate } from './candidates.js';

/** A name alone proves nothing (All Saints), so the member must also have the greatest sum. */
export function noteTotals(
  dimensions: Guess<DimensionDefinition>[],
  grouped: Candidate[],
  measured: Candidate[],
): Warning[] {
  const amount = measured.find(
    ({ role }) => role.measure === 'amount' || role.measure === 'number',
  );
  if (!amount) return [];
  const rows = spread(amount.root.codes.length, 20_000);
  return dimensions.flatMap((dimension) => {
    const { value } = dimension;
    const path = 'from' in value ? value.from : 'levels' in value && Object.values(value.levels)[0];
    const finest = grouped.find((level) => level.path === path && level.role.groups);
    if (!finest) return [];
    const texts = Array.from({ length: finest.column.size }, (_, i) => finest.column.text(i + 1));
    if (!texts.some((text) => TOTAL_LABEL.test(text))) return [];
    const sums = new Float64Array(texts.length);
    const amounts = codesOf(amount, rows);
    codesOf(finest, rows).forEach((code, i) => {
      if (code && amounts[i])
        sums[code - 1] += Math.abs(Number(amount.column.text(amounts[i]))) || 0;
    });
    const greatest = texts[sums.indexOf(sums.reduce((one, other) => Math.max(one, other)))];
    return TOTAL_LABEL.test(greatest) ? [noteTotalMembers(dimension, [quoted(greatest)])] : [];
  });
}

/** Says so in the dimension's comment, and gives the warning. */
export function noteTotalMembers(
  { name, why }: Guess<DimensionDefinition>,
  members: string[],
): Warning {
  why.push(
    `A sum over this dimension counts twice if these are totals of other values, as they seem: ${listed(members)}.`,
  );
  return {
    code: 'total-member',
    message: `The dimension ${quoted(name)} has values that look like totals of its others, so a sum over it counts twice. Group by it, or choose its members with "where".`,
    count: members.length,
    example: members[0],
  };
}
