/** The interface of an OLAP operator. CONTRIBUTING.md shows how to add one. */
import type { z } from 'zod';
import type { Warning } from '../rdf/warnings.js';
import type { FragmentBuilder } from '../store/change/fragment.js';
import type { GroupedQuads } from '../store/change/quad-list.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Portion } from './rows/quad-batches.js';

/** One worker's portion of a pass: it reads `snapshot` and writes what changes to `builder`. */
export interface Work extends Portion {
  snapshot: Snapshot;
  builder: FragmentBuilder;
  /** The counts of all portions add up, so only the first may warn of what every portion sees. */
  warn: (warning: Warning) => void;
}

/** Work that is divided among the workers again and again. All portions wait for each other between rounds. */
export interface Rounds<State> {
  /** It has a copy of the state, so only what it writes to shared arrays lasts. */
  work(state: State, portion: Portion): void;
  /** Readies the state for another round, and says how much is done: 1 ends the rounds. Must be quick. */
  conclude(state: State): number;
}

/** What is done between two commits. Its portions run in parallel, and their fragments add up. */
export interface Pass<Parameters> {
  /** Work on all of the data that comes first, on one worker. Its state keeps arrays in shared memory. */
  begin?(parameters: Parameters, snapshot: Snapshot): unknown;
  rounds?: Rounds<unknown>;
  /** `state` is as `begin` and the rounds left it. It may give the quads to add, instead of pushing them. */
  derive(parameters: Parameters, work: Work, state?: unknown): GroupedQuads | void;
  /** Set where the work cannot be divided into portions. */
  whole?: true;
}

export interface Operator<Schema extends z.ZodType = z.ZodType> {
  summary: string;
  parameters: Schema;
  /** Refuses what can be refused without looking at the modules' triples. */
  check(parameters: z.output<Schema>, snapshot: Snapshot): void;
  /** Imports a library that its passes need, on each worker that runs one. */
  load?(): Promise<void>;
  passes: Pass<z.output<Schema>>[];
}

/** Ties the types of an operator's functions to its schema. */
export function defineOperator<Schema extends z.ZodType>(
  operator: Operator<Schema>,
): Operator<Schema> {
  return operator;
}
