/** What steps on weighted edges warn of, in the same words on either back end. */
import type { Warning } from '../../rdf/warnings.js';
import type { PredicateSizes } from '../graph/aggregates/checks.js';
import type { WarningKind } from '../graph/aggregates/messages.js';
import { EDGE_COUNT } from './edge-aggregates.js';
import { COUNT } from './vocabulary.js';

export const UNCONNECTED: WarningKind = {
  code: 'unconnected-individuals',
  message: 'Individuals lack a value of "from" or of "to", so they stay, and count in no edge.',
};

export const UNUSED_EDGE_AGGREGATE: WarningKind = {
  code: 'unused-aggregate',
  message: 'An aggregate had no effect: nothing that became an edge has a value of its property.',
};

export const WEIGHTS_LEFT_BEHIND: WarningKind = {
  code: 'weights-lost',
  message:
    'Edges were rewritten, and their counts stay with the old ones. Give "weights": true to carry them over, or false to confirm that.',
};

export const REPEATED_EDGES: WarningKind = {
  code: 'repeated-values',
  message: `Several source cells state the same edge, and each one counted towards ${COUNT}. Give "distinct": false to confirm that, or true to count such an edge once.`,
};

/** No two cells have the same annotation. */
export function lostByIntersection(sizes: PredicateSizes): Warning[] {
  const message = 'An intersection keeps the edges that all cells have, but not their counts.';
  const lost = { code: 'weights-lost', message, count: 1, example: COUNT };
  return sizes.has(EDGE_COUNT.states) ? [lost] : [];
}
