/** A measure in two halves: the aggregates that Spark computes for a group, and the value that Node makes of them. */
import type { PartName } from '../../../olap/tallies/tally.js';
import type { Value } from '../../../rdf/value.js';
import type { Sql } from '../../sql/text.js';
import type { Column } from '../values/column.js';
import type { Part } from '../values/limbs.js';

export interface Outcome {
  /** Undefined where there is nothing to aggregate. */
  value: Value | undefined;
  /** What a roll-up keeps beside it. */
  parts?: Partial<Record<PartName, Value>>;
}

export interface Tally {
  columns: Column[];
  /** Further columns by their names, each an aggregate of the row's whole group. */
  windows?: Record<string, Sql>;
  /** They read the columns' fields, and `one`, which is not NULL once for each unit. */
  aggregates: Sql[];
  /** For some groups, from what the aggregates gave for each. */
  read(groups: Part[][]): Outcome[] | Promise<Outcome[]>;
}

export const eachGroup =
  (read: (parts: Part[]) => Outcome) =>
  (groups: Part[][]): Outcome[] =>
    groups.map(read);
