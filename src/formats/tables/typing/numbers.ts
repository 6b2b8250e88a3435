/** Numbers as people write them. */
import { formatDecimal, parseDecimal, trimZeros } from '../../../rdf/decimal.js';
import { formatDouble } from '../../../rdf/floating.js';
import { NO_READING, type CellValue, type Readings } from './value.js';

const PLAIN_INTEGER = /^(0|-?[1-9]\d{0,18})$/;
/** With other than three digits after it, a point or comma is no thousands mark. */
const PLAIN_DECIMAL = /^-?(?:0|[1-9]\d*)[.,](?:\d\d?|\d{4,})$/;
export const INFINITY = /^[+-]?(inf|infinity|∞)$/i;
const LONGEST = 400;

export const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK|BRL|kr\.?|zł|Kč`;
/** Letters right beside the digits make a code, such as `EUR1`. */
const BEFORE = new RegExp(String.raw`^([A-Z]{0,2}\p{Sc}|(?:${CURRENCY})(?= |-.*[.,]\d)) ?`, 'u');
const AFTER = new RegExp(String.raw` ?(\p{Sc}[A-Z]{0,2}|%|(?<= )(?:${CURRENCY}))$`, 'u');
const ANY_UNIT = / ?([\p{L}°][\p{L}°/]*)$/u;

/** Whole part, fraction and exponent. Thousands are in threes, or grouped as in India. */
const DIGITS = [
  /^(\d*|[1-9]\d{0,2}(?:(?:,\d{3})+|(?: \d{3})+|(?:'\d{3})+)|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([+-]?\d+))?$/i,
  /^(\d*|[1-9]\d{0,2}(?:(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+))(?:,(\d+))?(?:e([+-]?\d+))?$/i,
];

/** Leading zeros, more digits than 64 bits hold, or a telephone number. */
const CODE = /^(0\d|\d{20,}$|\+\d{9,}$)/;

/** With a decimal point, and with a decimal comma. `anyUnit` allows one such as `kg`. */
export function readNumber(text: string, anyUnit = false): Readings {
  if (PLAIN_INTEGER.test(text)) return both({ type: 'integer', lexical: text });
  if (PLAIN_DECIMAL.test(text)) return readPlainDecimal(text);
  if (INFINITY.test(text))
    return both({ type: 'double', lexical: text[0] === '-' ? '-INF' : 'INF' });
  if (text.length > LONGEST || !/[\d０-９]/.test(text)) return NO_READING;

  let rest = /^[ -~]*$/.test(text) ? text : inAscii(text);
  const take = (pattern: RegExp) => {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(0, match.index) + rest.slice(match.index + match[0].length);
    return match?.[1];
  };
  const takeUnit = () => take(BEFORE) ?? take(AFTER) ?? (anyUnit ? take(ANY_UNIT) : undefined);
  const takeSign = () => {
    if (!/^\(.*\)$/.test(rest)) return take(/^([+-]) ?/);
    rest = rest.slice(1, -1).trim();
    return '-';
  };
  let sign = takeSign();
  const unit = takeUnit();
  // `5-` is a grade or a class, while ledgers that put the sign last have cents.
  sign ??= takeSign() ?? take(/(?<=[.,]\d+)(-)$/);
  const isCode = unit === undefined && CODE.test(sign === '+' ? sign + rest : rest);
  const [point, comma] = DIGITS.map((pattern) => {
    const value = valueOf(pattern.exec(rest), sign === '-', unit);
    return value && isCode && value.type !== 'double'
      ? { ...value, type: 'string' as const }
      : value;
  });
  // Who writes these signs first writes a decimal point.
  return [
    point,
    point && /^[$£¥₹]$/.test(unit ?? '') && point.type === 'integer' && rest.includes(',')
      ? undefined
      : comma,
  ];
}

function readPlainDecimal(text: string): Readings {
  const hasComma = text.includes(',');
  const trimmed = trimZeros(hasComma ? text.replace(',', '.') : text);
  const lexical = trimmed.endsWith('.') ? trimmed.slice(0, -1) : trimmed;
  const value: CellValue = { type: 'decimal', lexical: lexical === '-0' ? '0' : lexical };
  return hasComma ? [undefined, value] : [value, undefined];
}

export const both = (value: CellValue | undefined): Readings => [value, value];

function inAscii(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'")
    .replace(/\s/g, ' ');
}

function valueOf(
  parts: (string | undefined)[] | null,
  isNegative: boolean,
  unit: string | undefined,
): CellValue | undefined {
  if (!parts) return undefined;
  const [, grouped = '', fraction, exponent] = parts;
  if (!grouped && !fraction) return undefined;
  const whole = grouped.replace(/\D/g, '').replace(/^0+/, '') || '0';
  const decimals = trimZeros(fraction ?? '');
  const digits = decimals ? `${whole}.${decimals}` : whole;
  const lexical = isNegative && digits !== '0' ? `-${digits}` : digits;
  if (exponent !== undefined) {
    const double = Number(`${lexical}e${Number(exponent) - (unit === '%' ? 2 : 0)}`);
    const isLost = !Number.isFinite(double) || (double === 0 && digits !== '0');
    return isLost ? undefined : { type: 'double', lexical: formatDouble(double), unit };
  }
  if (unit !== '%') return { type: fraction === undefined ? 'integer' : 'decimal', lexical, unit };
  const { units, scale } = parseDecimal(lexical)!;
  return { type: 'decimal', lexical: formatDecimal({ units, scale: scale + 2 }), unit };
}
