import { QuadcubeError } from '../runtime/errors.js';

/** Something that succeeded, but may not have done what was meant. */
export interface Warning {
  /** Its kind, in kebab-case. The manual lists them. */
  code: string;
  /** What happened and what to do about it. It holds neither the count nor the example. */
  message: string;
  /** How many rows, cells, values or graphs it concerns. */
  count: number;
  /** One of them. */
  example: string;
}

/** Adds up those with the same code and message, as the shares of one piece of work give them. */
export function mergeWarnings(warnings: Iterable<Warning>): Warning[] {
  const merged = new Map<string, Warning>();
  for (const warning of warnings) {
    const key = `${warning.code} ${warning.message}`;
    const known = merged.get(key);
    if (known) known.count += warning.count;
    else merged.set(key, { ...warning });
  }
  return [...merged.values()];
}

export function describeWarning({ code, message, count, example }: Warning): string {
  return `${message} (${code}: ${count === 1 ? '' : `${count}, such as `}${example})`;
}

/** What `strict` does. */
export function refuseWarnings(warnings: readonly Warning[]): void {
  if (warnings.length === 0) return;
  const all = warnings.map(describeWarning).join(' ');
  throw new QuadcubeError('invalid', `Refused, because "strict" allows no warning: ${all}`);
}
