import type { Sql } from '../../../sql/text.js';
import type { SparkSnapshot } from '../../../warehouse/snapshot.js';
import type { StepRun } from '../../operator.js';
import type { Modules } from '../modules.js';

/** What the aggregates of one abstraction share. */
export interface Aggregating {
  modules: Modules;
  /** A view of distinct rows `(x, g, replacement)`, where groups take the place of individuals. */
  groups?: string;
  /** Otherwise, a relation `(x, g)` of the selected individuals, unless all are. */
  selected?: Sql;
  /** A relation `(x)` of the groups that a roll-up aggregates though they take nothing over. */
  earlierGroups?: Sql;
  /** In a defined cube, a relation `(x)` of the subjects that have a type in a module. */
  typed?: Sql;
  merged?: Merged;
  warn: StepRun['warn'];
}

/** The first half of a roll-up. */
export interface Merged {
  source: SparkSnapshot;
  /** A relation `(cell, source, target, sources, targets)` of asserted modules, with the number of each one's partners. */
  moves: Sql;
  hasSeveralTargets: boolean;
  isIntersection: boolean;
}

/** The relation with a column `is_fact`: whether the triples of `s` are the same ones in all its cells. */
export function withFacts(relation: Sql, { typed }: Aggregating): Sql {
  if (!typed) return `(SELECT *, false AS is_fact FROM ${relation})`;
  return `(SELECT given.*, typed.x IS NOT NULL OR startswith(s, '_') AS is_fact
    FROM ${relation} given LEFT JOIN ${typed} typed ON s = typed.x)`;
}
