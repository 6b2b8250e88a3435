/** The kinds of value that settings and flags take. */
import { resolve } from 'node:path';
import { formatOfName, INPUT_FORMATS, type InputFormat } from '../../formats/formats.js';

export interface Kind<Value> {
  /** Stands for the value in the help. A switch has none. */
  placeholder?: string;
  /** Completes "must be …". */
  expected: string;
  /** A list's flag may be repeated. */
  isList?: boolean;
  /** For a value with paths, which in a configuration file are relative to that file's folder. */
  resolve?(value: Value, folder: string): Value;
  /** A mapping holds secrets, so it has no flag, which other users of the machine could see. */
  isMapping?: boolean;
  /** Undefined if the text is no such value. */
  parse(text: string): Value | undefined;
  /** For a number that is better not read digit by digit. */
  show?(value: number): string;
}

const TRUTHS = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

export const onOrOff: Kind<boolean> = {
  expected: 'true or false',
  parse: (text) => TRUTHS.get(text.trim().toLowerCase()),
};

export const text = (placeholder: string): Kind<string> => ({
  placeholder,
  expected: 'some text',
  parse: (text) => text || undefined,
});

export const folder: Kind<string> = {
  ...text('DIR'),
  expected: 'a path',
  resolve: (path, from) => resolve(from, path),
};

/** A path may hold spaces and commas, and a URL an equals sign. */
export const filesByUrl: Kind<Record<string, string>> = {
  placeholder: 'URL=FILE',
  expected: 'a URL, "=" and the path of a file',
  isList: true,
  parse(text) {
    const pairs = text.split(/[\s,]+(?=[a-z][\w+.-]+:)/i).map((pair) => /^(\S+)=(.+)$/.exec(pair));
    if (!pairs.every((pair) => pair !== null)) return undefined;
    return Object.fromEntries(pairs.map(([, url, path]) => [url, path]));
  },
  resolve: (files, from) =>
    Object.fromEntries(Object.entries(files).map(([url, path]) => [url, resolve(from, path)])),
};

export const file: Kind<string> = { ...folder, placeholder: 'FILE' };

export const list = (placeholder: string): Kind<string[]> => ({
  placeholder,
  expected: 'a list',
  isList: true,
  parse: (text) => text.split(/[\s,]+/).filter(Boolean),
});

/** In a variable it is JSON. The layer that has the option checks its values. */
export const mapping = <Value>(expected: string): Kind<Record<string, Value>> => ({
  expected,
  isMapping: true,
  parse(text) {
    // A key whose last entry was deleted has no value.
    if (text === '' || text === 'null') return {};
    try {
      return /^\s*\{/.test(text) ? (JSON.parse(text) as Record<string, Value>) : undefined;
    } catch {
      return undefined;
    }
  },
});

export const choice = <Word extends string>(
  placeholder: string,
  words: readonly Word[],
): Kind<Word> => ({
  placeholder,
  expected: `one of ${words.join(', ')}`,
  parse: (text) => words.find((word) => word === text.trim().toLowerCase()),
});

export const inputSyntax: Kind<InputFormat> = {
  placeholder: 'FORMAT',
  expected: `one of ${Object.keys(INPUT_FORMATS).join(', ')}`,
  parse: (text) => formatOfName(INPUT_FORMATS, text),
};

export const whole = (least: number, most = Infinity): Kind<number> => ({
  placeholder: 'N',
  expected: `a whole number from ${least} ${most === Infinity ? 'up' : `to ${most}`}`,
  parse(text) {
    const value = quantity(text, { '': 1, k: 1e3, m: 1e6, g: 1e9 });
    // 4.1 million is not quite whole as a product of doubles.
    const rounded = Math.round(value);
    const fits = Number.isSafeInteger(rounded) && rounded >= least && rounded <= most;
    return fits && Math.abs(value - rounded) < 1e-6 ? rounded : undefined;
  },
});

/** Timers count up to 2³¹ milliseconds. */
const MOST_SECONDS = 24 * 86_400;

export const seconds: Kind<number> = {
  placeholder: 'SECONDS',
  expected: 'a time of up to 24 days, such as 30, 500ms or 10m',
  parse(text) {
    const value = quantity(text, { '': 1, ms: 0.001, s: 1, m: 60, min: 60, h: 3600, d: 86_400 });
    return value <= MOST_SECONDS ? value : undefined;
  },
};

export const size: Kind<number> = {
  placeholder: 'SIZE',
  expected: 'a size such as 512MB or 2GB',
  show: (bytes) => (bytes < 2 ** 30 ? `${bytes / 2 ** 20}MB` : `${bytes / 2 ** 30}GB`),
  parse(text) {
    const units = { '': 1, b: 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 };
    const value = Math.round(quantity(text.trim().replace(/([kmgt])i?b?$/i, '$1'), units));
    return Number.isSafeInteger(value) && value > 0 ? value : undefined;
  },
};

/** A number times its unit, or NaN. */
function quantity(text: string, units: Record<string, number>): number {
  const [, digits, unit] = /^(\d[\d_]*(?:\.\d+)?(?:e\d+)?) ?([a-z]*)$/i.exec(text.trim()) ?? [];
  return digits ? Number(digits.replaceAll('_', '')) * units[unit.toLowerCase()] : NaN;
}
