/** What a load is given, and what it reports. */
import type { InputFormat } from '../../formats/formats.js';
import type { Problem } from '../../formats/read/read-options.js';
import type { CubeOption } from './tables/given-definition.js';
import type { WriteOptions } from '../write/write-options.js';
import type { Warning } from '../../rdf/warnings.js';
import type { WriteReport } from '../write/writer.js';

export interface LoadOptions extends WriteOptions {
  /** By default, what the name or else the content says. */
  format?: InputFormat;
  /** For relative IRIs and the names of a property graph, by default a file's own URL. For new tables too. */
  base?: string;
  /** @internal Where the documents were sent. It stands in for `base`, but not for that of tables. */
  address?: string;
  /** The one graph to load into: an IRI, or `default`. The documents may then name no other. */
  graph?: string;
  /** First empties `graph` or, without one, the whole dataset. */
  replace?: boolean;
  /** Skips the bad lines of line formats, percent-encodes what an IRI may not hold, and repairs common slips. */
  lenient?: boolean;
  /** Takes CSV cells as they are, rather than as guarded against spreadsheet formulas. */
  rawCsv?: boolean;
  /**
   * Builds a cube of all that the dataset then holds: by a guess (`auto`), or by a definition, given as
   * a path, an object or a text. A text's tables must be among the sources: it opens no file.
   */
  cube?: CubeOption;
  /** Refuses a load that would warn. */
  strict?: boolean;
  onProgress?: (progress: LoadProgress) => void;
  /** Told what a load of tables or a cube does once its files have arrived. `done` is of that stage, from 0 to 1. */
  onStage?: (stage: LoadStage, done?: number) => void;
}

/** Finding the columns' types, writing the rows as triples, and placing the facts in cells. */
export type LoadStage = 'types' | 'rows' | 'cube';

export interface LoadProgress {
  bytes: number;
  /** Unknown for a stream. */
  totalBytes?: number;
}

export interface LoadReport extends WriteReport {
  /** Whether `graph` is a named graph that did not exist. */
  created: boolean;
  /** Lines that `lenient` skipped, and the first few of them. */
  skipped: number;
  problems: (Problem & { document: string })[];
  /** How many repairs `lenient` made, and the first few IRIs as they were written. `warnings` has the others. */
  repaired: number;
  repairs: { document: string; iri: string }[];
  /** Where the load may not have done what was meant. */
  warnings: Warning[];
}
