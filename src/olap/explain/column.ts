import type { Grouping } from '../table/planning/plan.js';

/** A column of `by`, as the query binds it. */
export interface Column extends Grouping {
  /** What tells its rows apart: the key or, where that is not enough, the member or value. */
  variable: string;
  isKey: boolean;
  hasUnknown: boolean;
}
