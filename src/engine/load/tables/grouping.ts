import type { Warning } from '../../../rdf/warnings.js';
import type { GivenDefinition } from './given-definition.js';
import type { Held } from './table-group.js';

/** What decides, besides the files themselves, which tables they belong to. */
export interface Grouping {
  held: Held[];
  given?: GivenDefinition;
  /** Whether the dataset is a defined cube, to which a table with a new name would add nothing. */
  isCube: boolean;
  warnings: Warning[];
}
