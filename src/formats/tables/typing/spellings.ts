/** The kinds of value that a cell may spell. */
import type { ColumnType } from '../table.js';
import { readDate } from './dates.js';
import { both, readNumber } from './numbers.js';
import { NO_READING, type Readings } from './value.js';

export interface Spelling {
  /** In the plural, for messages. */
  kind: 'numbers' | 'dates' | 'booleans';
  types: ColumnType[];
  /** If the column `isExpected` to be of this kind, it takes spellings that could be something else. */
  read: (text: string, isExpected: boolean) => Readings;
}

export const [TRUE, FALSE] = [/^(true|wahr|vrai)$/i, /^(false|falsch|faux)$/i];

function readBoolean(text: string, isExpected: boolean): Readings {
  if (TRUE.test(text) || (isExpected && /^(1|t|y|yes)$/i.test(text)))
    return both({ type: 'boolean', lexical: 'true' });
  if (FALSE.test(text) || (isExpected && /^(0|f|n|no)$/i.test(text)))
    return both({ type: 'boolean', lexical: 'false' });
  return NO_READING;
}

export const SPELLINGS: Spelling[] = [
  { kind: 'numbers', types: ['integer', 'decimal', 'double'], read: readNumber },
  { kind: 'dates', types: ['date', 'dateTime'], read: readDate },
  { kind: 'booleans', types: ['boolean'], read: readBoolean },
];

/** Whether it can be read as something other than text. */
export const isValue = (text: string): boolean =>
  SPELLINGS.some(({ read }) => read(text, false).some(Boolean));
