/** SUM and AVG of a group's terms, as a term. NULL unless all of them are durations. */
import { Kind } from '../../../rdf/kind.js';
import { xsd } from '../../../rdf/vocabulary.js';
import type { Sql } from '../../sql/text.js';
import { exactNumber } from '../numbers/numbers.js';
import { sumOfAll, sumOfArray } from '../numbers/sums.js';
import { bind, bindAll, lambda, matches, when } from '../syntax.js';
import { DURATION_TERMS } from '../term-forms.js';
import { typedTerm } from '../term-parts.js';
import { readDuration } from './durations.js';
import { pointAnd } from './moments.js';
import { divideSpan, hasOneSign, span, spanTerm, typeNameOf } from './spans.js';

/** The months or the seconds of a duration as a number's term, so that each is summed as numbers are. */
function partOf(term: Sql, part: 'months' | 'seconds'): Sql {
  const numeral = bind(readDuration(term), (duration) => {
    const fraction = part === 'seconds' ? pointAnd(`${duration}.fraction`) : "''";
    return `concat(IF(${duration}.negative, '-', ''), ${duration}.${part}, ${fraction})`;
  });
  return when(matches(term, DURATION_TERMS), typedTerm(numeral, xsd.decimal));
}

export function totalOfDurations(term: Sql, distinct: boolean, isMean: boolean): Sql {
  const terms = `collect_set(${term})`;
  const [months, seconds] = (['months', 'seconds'] as const).map((part) =>
    distinct
      ? sumOfArray(`transform(${terms}, ${lambda((each) => partOf(each, part))})`)
      : sumOfAll(partOf(term, part)),
  );
  const [least, greatest] = ['min', 'max'].map((name) => `${name}(${typeNameOf(term)})`);
  const sum = span(`IF(${least} = ${greatest}, ${least}, 'duration')`, months, seconds);
  const size = exactNumber(Kind.Integer, distinct ? `size(${terms})` : 'count(*)', 0);
  const total = isMean
    ? bindAll([sum, size], ([all, count]) => when(hasOneSign(all), divideSpan(all, count)))
    : sum;
  return when(`count_if(${matches(term, DURATION_TERMS)}) = count(*)`, spanTerm(total));
}
