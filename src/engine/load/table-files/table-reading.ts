import type { ReadLimits } from '../../../formats/read/limits.js';
import type { TableSettings } from '../../../formats/tables/table.js';
import type { Pool } from '../../pool/pool.js';

/** One file that is being read, and what every step of that needs. */
export interface TableReading {
  pool: Pool;
  name: string;
  chunks: AsyncIterable<Uint8Array>;
  settings: TableSettings;
  limits: Partial<ReadLimits>;
  signal?: AbortSignal;
  chunkBytes?: number;
}
