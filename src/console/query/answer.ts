import { linesOf } from '../api/lines.js';
import type { Change, Explanation, Warning } from '../api/shapes.js';
import { TSV, send, type Operation } from '../api/sparql.js';
import { warningsOf } from '../api/warnings.js';
import { termsOf, type Term } from '../terms/term.js';

export interface Table {
  kind: 'solutions' | 'triples';
  columns: string[];
  /** Unparsed, so that a row costs one string until it is scrolled to. */
  lines: string[];
  /** Whether the server had more than `MOST_ROWS`. */
  cut: boolean;
}

export type Answer = { operation: Operation; milliseconds: number; warnings: Warning[] } & (
  | Table
  | { kind: 'boolean'; value: string }
  | { kind: 'change'; change: Change; despiteCancel: boolean }
  /** An update that was cancelled before it committed. */
  | { kind: 'withdrawn' }
  | { kind: 'plan'; plan: Explanation }
);

/** At the height of a row, this is about as tall as browsers let an element be. */
export const MOST_ROWS = 500_000;
const REPORT_EVERY_MS = 150;

export function rowOf({ kind, lines }: Table, index: number): Term[] {
  return kind === 'triples' ? termsOf(lines[index]) : lines[index].split('\t');
}

/** For a query. Reports the rows so far while they arrive. */
export async function answerTo(
  operation: Operation,
  signal: AbortSignal,
  report: (answer: Answer) => void,
): Promise<Answer> {
  const started = performance.now();
  const response = await send(operation, signal);
  const warnings = warningsOf(response);
  const stamp = () => ({ operation, warnings, milliseconds: performance.now() - started });
  if (operation.search?.explain)
    return { kind: 'plan', plan: (await response.json()) as Explanation, ...stamp() };

  const table: Table = response.headers.get('Content-Type')?.startsWith(TSV)
    ? { kind: 'solutions', columns: [], lines: [], cut: false }
    : { kind: 'triples', columns: ['subject', 'predicate', 'object'], lines: [], cut: false };
  let awaitsHead = table.kind === 'solutions';
  let reported = started;
  for await (const lines of linesOf(response)) {
    if (awaitsHead && lines.length > 0) {
      const head = lines.shift()!;
      if (head === 'true' || head === 'false') return { kind: 'boolean', value: head, ...stamp() };
      table.columns = head.split('\t').filter(Boolean);
      awaitsHead = false;
    }
    for (const line of lines) table.lines.push(line);
    if (table.lines.length > MOST_ROWS) {
      table.lines.length = MOST_ROWS;
      return { ...table, cut: true, ...stamp() };
    }
    if (performance.now() - reported > REPORT_EVERY_MS) {
      report({ ...table, ...stamp() });
      reported = performance.now();
    }
  }
  return { ...table, ...stamp() };
}
