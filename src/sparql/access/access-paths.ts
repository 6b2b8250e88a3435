import { spatialSearch } from '../spatial/spatial-search.js';
import type { AccessPath } from './access-path.js';
import { sliceScan } from './slice-scan.js';
import { rangeScan } from './values/range-scan.js';
import { textSearch } from './text/text-search.js';

/** Every access path. Of two offers that cost the same, the earlier path's is taken. */
export const ACCESS_PATHS: AccessPath[] = [sliceScan, rangeScan, textSearch, spatialSearch];
