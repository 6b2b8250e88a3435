/** What passes between the leader of a query and its helpers. */
import type { TermTableData } from '../../store/dictionary/term-table.js';
import type { Batch } from '../batch.js';

/** The words of `HelpRequest.counter`, which lies in shared memory. */
export const [NEXT_PART, DISMISSED, FULL] = [0, 1, 2];

export interface HelpRequest {
  counter: Int32Array;
  /** The leader's NOW(). */
  now: Date;
  mostRows: number;
  /** The digest of the leader's plan. A helper that comes to another plan takes no part. */
  plan: string;
  /** The number of the stage that help is wanted with. */
  stage: number;
  /** The solutions of the inner stages that it reads, by their keys. */
  inputs: Map<string, Batch>;
  /** The leader's overlay, if there are inputs. */
  terms: TermTableData | undefined;
}

export interface Contribution {
  parts: number;
  /** The helper's overlay. */
  terms: TermTableData;
  /** What the helper found, in the form that the gathering step reads. */
  found: unknown;
}

/** How a leader reaches its helpers. */
export interface Team {
  /** The rows that a thread may hold back during a round. Reaching them ends the round. */
  mostRows: number;
  /**
   * Whether `work` milliseconds are worth helpers, who must first repeat `setUp` milliseconds of the
   * leader's work.
   */
  isWorthHelp(work: number, setUp: number): boolean;
  requestHelp(helpRequest: HelpRequest): void;
  /** Waits for the next helper to finish. */
  receive(): Contribution;
}
