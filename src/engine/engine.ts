import type { Query } from '../sparql/algebra/algebra.js';
import type * as DataOnly from '../sparql/update/data-only.js';
import type { DataFolder } from '../store/disk/data-folder.js';
import type * as Answering from './query/answer-inline.js';
import type { Catalog } from './catalog.js';
import type { JobQueue } from './jobs/job-queue.js';
import type { LiveResults } from './live/live-results.js';
import type { InlineWork } from './query/inline-work.js';
import type { Pool } from './pool/pool.js';
import type { Settings } from './settings.js';
import type { Closures } from './reasoning/closures.js';

/** The parts of an open database, which its datasets share. */
export interface Engine {
  settings: Settings;
  pool: Pool;
  folder: DataFolder | undefined;
  catalog: Catalog;
  jobs: JobQueue;
  live: LiveResults;
  closures: Closures;
  inlineQueries: InlineWork<Query, typeof Answering>;
  inlineUpdates: InlineWork<DataOnly.DataOperation[], typeof DataOnly>;
}
