import { OnDemand } from '../../runtime/on-demand.js';

/** GeoSPARQL's functions, and the check of their constants. */
export const geoSparql = new OnDemand(async () => ({
  ...(await import('../spatial/geo-functions.js')),
  ...(await import('../spatial/geo-warnings.js')),
}));
