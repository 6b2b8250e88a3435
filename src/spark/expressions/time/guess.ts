/**
 * Mostly only the rows can tell whether `?a - ?b` is about numbers or dates. The SQL for both is several
 * times as long, and slower for numbers. So a query is first run on the guess that it has only numbers,
 * and a row that proves the guess wrong fails that run.
 */
import { QuadcubeError } from '../../../runtime/errors.js';
import { fail, text, type Sql } from '../../sql/text.js';
import { isNumberSql } from '../numbers/numbers.js';
import { familyOf, type Operand } from '../operand.js';

const PROBLEM = 'On Spark, arithmetic on dates, times and durations is not supported here.';

/** Stands for a value of any type. */
export const WRONG_GUESS: Sql = fail('unsupported', text(PROBLEM));

/** Runs `work` on the guess, and again without it if that was wrong. */
export function guessingNumbers<Result>(
  work: (withTemporals: boolean) => Promise<Result>,
): Promise<Result> {
  return work(false).catch((error: unknown) => {
    if (error instanceof QuadcubeError && error.message === PROBLEM) return work(true);
    throw error;
  });
}

type Sort = 'moment' | 'duration' | 'number';

const MOMENTS = ['dateTime', 'date', 'time', 'dateTimeStamp'];

/** The sorts of operand, other than only numbers, for which each operator has a value. */
const SIGNATURES = new Map<string, Sort[][]>([
  [
    '+',
    [
      ['duration', 'duration'],
      ['duration', 'moment'],
      ['moment', 'duration'],
    ],
  ],
  [
    '-',
    [
      ['duration', 'duration'],
      ['moment', 'duration'],
      ['moment', 'moment'],
    ],
  ],
  [
    '*',
    [
      ['duration', 'number'],
      ['number', 'duration'],
    ],
  ],
  [
    '/',
    [
      ['duration', 'number'],
      ['duration', 'duration'],
    ],
  ],
  ['unary-', [['duration']]],
]);

/** By the end of the datatype alone, which is cheap, and at worst gives up a guess that was right. */
export const isDurationSql = (term: Sql): Sql => `endswith(${term}, 'uration>')`;

const TESTS: Record<Sort, (term: Sql) => Sql> = {
  moment: (term) => `(${MOMENTS.map((type) => `endswith(${term}, '#${type}>')`).join(' OR ')})`,
  duration: isDurationSql,
  number: isNumberSql,
};

/** Undefined if it never is. A computed number is taken to have a value, so that its SQL is not repeated. */
function isOf(operand: Operand, sort: Sort): Sql | undefined {
  const family = familyOf(operand);
  if (family !== undefined || operand.type === 'constant')
    return family === sort ? 'TRUE' : undefined;
  return TESTS[sort](operand.sql);
}

/** Conditions on a row, under each of which the call may be arithmetic on dates, times or durations. */
export function temporalCases(name: string, operands: Operand[]): Sql[] {
  if (operands.every(({ type }) => type === 'constant')) return [];
  return (SIGNATURES.get(name) ?? []).flatMap((sorts) => {
    const tests = sorts.map((sort, i) => isOf(operands[i], sort));
    return tests.includes(undefined) ? [] : `(${tests.join(' AND ')})`;
  });
}
