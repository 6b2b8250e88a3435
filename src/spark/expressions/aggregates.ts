/** The set functions: https://www.w3.org/TR/sparql11-query/#setFunctions */
import { Kind } from '../../rdf/kind.js';
import { xsd } from '../../rdf/vocabulary.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Aggregate } from '../../sparql/algebra/algebra.js';
import { type Sql, text } from '../sql/text.js';
import { divide } from './numbers/arithmetic.js';
import { numberTerm } from './numbers/number-spelling.js';
import { exactNumber, isNumberSql } from './numbers/numbers.js';
import { orderKey } from './order.js';
import { sumOfAll, sumOfArray } from './numbers/sums.js';
import { bind, choose, lambda, struct, when } from './syntax.js';
import { isBlankSql, isTripleTermSql, quoted, strOf, typedTerm } from './term-parts.js';
import { isDurationSql, WRONG_GUESS } from './time/guess.js';
import { totalOfDurations } from './time/totals.js';

type Options = Pick<Aggregate, 'name' | 'distinct' | 'separator'> & {
  /** Unless set, a group of durations raises `WRONG_GUESS`. */
  withTemporals?: boolean;
};

const count = ({ distinct }: Options, term: Sql): Sql =>
  distinct ? `count(DISTINCT ${term})` : `count(${term})`;

function sum({ distinct }: Options, term: Sql): Sql {
  if (!distinct) return sumOfAll(term);
  return when(`count_if(${isNumberSql(term)}) = count(*)`, sumOfArray(`collect_set(${term})`));
}

/** The mean of nothing is 0. */
function mean(options: Options, term: Sql): Sql {
  const size = options.distinct ? `size(collect_set(${term}))` : `count(${term})`;
  const quotient = divide(sum(options, term), exactNumber(Kind.Integer, size, 0));
  return `IF(count(*) = 0, ${exactNumber(Kind.Integer, '0', 0)}, ${quotient})`;
}

/** MIN and MAX keep one of the group's own terms, and pass over errors. */
const extreme = ({ name }: Options, term: Sql): Sql =>
  `${name}(${when(`${term} IS NOT NULL`, struct({ position: orderKey(term), term }))}).term`;

function concatenate({ distinct, separator = ' ' }: Options, term: Sql): Sql {
  const texts = `transform(${distinct ? 'collect_set' : 'collect_list'}(${term}), ${lambda(strOf)})`;
  const isSound = `count_if(${term} IS NULL OR ${isBlankSql(term)} OR ${isTripleTermSql(term)}) = 0`;
  return when(isSound, quoted(`array_join(${texts}, ${text(separator)})`));
}

function ofNumbers(total: (options: Options, term: Sql) => Sql) {
  return (options: Options, term: Sql): Sql => {
    const isOfDurations = `count_if(${isDurationSql(term)}) = greatest(count(*), 1)`;
    const ofDurations = options.withTemporals
      ? totalOfDurations(term, options.distinct, options.name === 'avg')
      : WRONG_GUESS;
    return choose([[isOfDurations, ofDurations]], bind(total(options, term), numberTerm));
  };
}

const AGGREGATES: Partial<Record<Aggregate['name'], (options: Options, term: Sql) => Sql>> = {
  count: (options, term) => typedTerm(count(options, term), xsd.integer),
  sum: ofNumbers(sum),
  avg: ofNumbers(mean),
  min: extreme,
  max: extreme,
  // Any term would do, but this one is the same if Spark computes the group again.
  sample: (_, term) => `min(${term})`,
  group_concat: concatenate,
};

const SYNONYMS: Partial<Record<Aggregate['name'], string>> = {
  percentile_cont: 'MEDIAN',
  stdev_samp: 'STDEV',
  var_samp: 'VARIANCE',
};

/** The aggregate of a column of terms, in a group that may be empty: a term, or NULL for an error. */
export function aggregateSql(aggregate: Options, term: Sql): Sql {
  const translation = AGGREGATES[aggregate.name];
  if (translation) return translation(aggregate, term);
  const synonym = SYNONYMS[aggregate.name];
  const named = `${aggregate.name.toUpperCase()}${synonym ? ` (or ${synonym})` : ''}`;
  throw new QuadcubeError('unsupported', `On Spark, the aggregate ${named} is not supported.`);
}
