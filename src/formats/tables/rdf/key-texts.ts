/** One spelling for each value, so that 7, 7.0 and "7" name the same row. */
import { checkBudget } from '../../../runtime/budget.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import { countTexts, type Column, type ColumnType, type PackedTexts } from '../table.js';
import { newTexts, textReader } from '../text-set.js';

const NUMERAL = /^([+-]?)(\d*)(?:\.(\d*))?$/;
/** A number without leading zeros. With them it is a code. */
export const PLAIN_NUMERAL = /^-?(0|[1-9]\d*)(\.\d+)?$/;

export const isNumberType = (type: ColumnType | undefined): boolean =>
  type === 'integer' || type === 'decimal' || type === 'double';

/** `keyType` is that of the key which the value refers to, if it is a link's. */
export function keyText(lexical: string, type: ColumnType, keyType?: ColumnType): string {
  if (type === 'double' && Number.isFinite(Number(lexical))) return String(Number(lexical));
  const isNumber = isNumberType(type) || (isNumberType(keyType) && PLAIN_NUMERAL.test(lexical));
  const parts = isNumber && NUMERAL.exec(lexical);
  if (!parts) return lexical;
  const [, sign, whole, fraction = ''] = parts;
  const digits = `${whole.replace(/^0+/, '') || '0'}.${fraction}`.replace(/\.?0*$/, '');
  return sign === '-' && digits !== '0' ? `-${digits}` : digits;
}

/** `keyText` of each of the column's values, under the same numbers. */
export function keyTexts({ type, values }: Column, keyType?: ColumnType): PackedTexts {
  // An integer has just one form in a table.
  if (type === 'integer' || (!isNumberType(type) && !isNumberType(keyType))) return values;
  const textOf = textReader(values);
  return packTexts(countTexts(values), (code) => keyText(textOf(code), type, keyType));
}

/** The texts numbered from 1 to `count`, in shared memory. */
export function packTexts(count: number, textOf: (code: number) => string): PackedTexts {
  const ends = newIds(count + 1);
  let bytes = Buffer.allocUnsafe(1024);
  for (let code = 1; code <= count; code++) {
    if ((code & 0xfff) === 0) checkBudget();
    const text = textOf(code);
    const at = ends[code - 1];
    if (at + 3 * text.length > bytes.length)
      bytes = Buffer.concat([bytes], 2 * (at + 3 * text.length));
    ends[code] = at + bytes.write(text, at);
  }
  const packed = newTexts(count, ends[count]);
  packed.bytes.set(bytes.subarray(0, ends[count]));
  packed.ends.set(ends);
  return packed;
}
