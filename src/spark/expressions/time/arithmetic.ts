/** Arithmetic on dates, times and durations is refused. Mostly only the rows can tell that it is asked for. */
import type { Sql } from '../../sql/text.js';
import { isNumberSql } from '../numbers/numbers.js';
import { familyOf, type Operand } from '../operand.js';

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

/** By the end of the datatype alone, which is cheap, and at worst refuses too much. */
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

/** Conditions on a row, under each of which the call is such arithmetic. */
export function temporalCases(name: string, operands: Operand[]): Sql[] {
  if (operands.every(({ type }) => type === 'constant')) return [];
  return (SIGNATURES.get(name) ?? []).flatMap((sorts) => {
    const tests = sorts.map((sort, i) => isOf(operands[i], sort));
    return tests.includes(undefined) ? [] : `(${tests.join(' AND ')})`;
  });
}
