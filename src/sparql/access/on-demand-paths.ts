/** The paths whose code is loaded by the first query that could use them. */
import { GEO } from '../../rdf/vocabulary.js';
import { OnDemand } from '../../runtime/on-demand.js';
import { callsGeoFunction } from '../algebra/geo-calls.js';
import { TEXT_QUERY } from '../algebra/text-predicates.js';
import type { Planning } from '../planner/planning.js';
import type { AccessPath } from './access-path.js';

const text = new OnDemand(() => import('./text/text-search.js'));
const spatial = new OnDemand(() => import('../spatial/spatial-search.js'));

const RELATION_PROPERTY = new RegExp(`^<${GEO}(sf|eh|rcc8)\\w+>$`);

export const textPath: AccessPath = {
  claim: (patterns, planning) =>
    patterns.some(({ predicate }) => predicate === TEXT_QUERY)
      ? text.get().textSearch.claim!(patterns, planning)
      : [],
};

export const spatialPath: AccessPath = {
  offer(pattern, filters, planning) {
    if (RELATION_PROPERTY.test(pattern.predicate)) warnIfUnstated(pattern.predicate, planning);
    return filters.some(callsGeoFunction)
      ? spatial.get().spatialSearch.offer!(pattern, filters, planning)
      : [];
  },
};

/** Other stores work these properties out from geometries, so an empty answer would mislead. */
function warnIfUnstated(predicate: string, { tensor, dictionary, warnings }: Planning): void {
  if (tensor.layersOf(dictionary.find(predicate)).length > 0) return;
  const message =
    'A spatial relation as a property matches only stated triples, and there are none. To work it out from geometries, write a filter such as FILTER(geof:sfWithin(?a, ?b)).';
  warnings.push({ code: 'unstated-relation', message, count: 1, example: predicate });
}
