import type { AccessPath } from './access-path.js';
import { spatialPath, textPath } from './on-demand-paths.js';
import { sliceScan } from './slice-scan.js';
import { rangeScan } from './values/range-scan.js';

/** Every access path. Of two offers that cost the same, the earlier path's is taken. */
export const ACCESS_PATHS: AccessPath[] = [sliceScan, rangeScan, textPath, spatialPath];
