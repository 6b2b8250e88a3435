/** What is said to the user. It goes to standard error, which leaves standard output to results. */
import { describeWarning, type Warning } from '../../rdf/warnings.js';

export function say(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(warnings: readonly Warning[]): void {
  for (const warning of warnings)
    say(`Warning: ${describeWarning(warning).replaceAll('\n', '\\n')}`);
}

/** Data and file names may hold characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(
    /(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
  );
}

/** As in "1 quad" and "2,000 quads". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function secondsSince(started: number): string {
  return `${((performance.now() - started) / 1000).toFixed(2)} s`;
}
