import type { IdSet } from '../../rows/id-set.js';
import type { Grouping } from '../grouping.js';
import type { Selection } from '../selection.js';

/** Whose values become one: those of groups, or each selected subject's own. */
export type Subjects = { grouping: Grouping } | { scope: IdSet; selection: Selection };
