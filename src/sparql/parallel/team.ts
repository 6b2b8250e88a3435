/** What passes between the leader of a query and its helpers. */
import type { TermTableData } from '../../store/dictionary/term-table.js';

/** The words of `HelpRequest.counter`, which lies in shared memory. */
export const [NEXT_PART, DISMISSED, FULL] = [0, 1, 2];

export interface HelpRequest {
  counter: Int32Array;
  /** The leader's NOW(). */
  now: Date;
  mostRows: number;
  /** The digest of the leader's plan. A helper that comes to another plan takes no part. */
  plan: string;
}

export interface Contribution {
  parts: number;
  /** The helper's overlay. */
  terms: TermTableData;
  /** As the step that gathers it understands. */
  found: unknown;
}

/** How a leader reaches its helpers. */
export interface Team {
  /** A thread that holds back so many rows for the sake of sharing ends the round. */
  mostRows: number;
  /** For so many milliseconds of work, if helpers must first repeat so many that the leader has behind it. */
  isWorthHelp(work: number, setUp: number): boolean;
  requestHelp(helpRequest: HelpRequest): void;
  /** Waits for the next helper to finish. */
  receive(): Contribution;
}
