/** Apart from `load.ts`, since the package's declarations reach it and must not reach Spark's client. */
import type { LoadReport } from '../../engine/load/load-options.js';
import type { Place } from '../../runtime/errors.js';

export interface SparkLoadReport extends Omit<LoadReport, 'problems'> {
  /** Spark knows a bad line by its text, and not by its number. */
  problems: (Partial<Place> & { document: string; message: string })[];
}
