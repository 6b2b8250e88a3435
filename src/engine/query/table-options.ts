import type { Warning } from '../../rdf/warnings.js';
import type { Output } from './output/output.js';
import type { Solution } from './read-terms.js';
import type { ReasoningOptions } from '../reasoning/options.js';

export interface TableOptions extends ReasoningOptions {
  signal?: AbortSignal;
  /** In seconds, for all of the work, the reading of rows included. None by default. */
  timeout?: number;
  /** Refuses a table that has warnings. */
  strict?: boolean;
}

/** Read `solutions` to the end, or break, so that the work behind them is let go. */
export interface TableResult {
  form: 'select';
  variables: string[];
  solutions: AsyncIterable<Solution>;
  warnings: Warning[];
}

export type TableOutput = Output & { readonly warnings: Warning[] };
