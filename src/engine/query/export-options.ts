import type { ExportFormat } from '../../formats/formats.js';

export interface ExportOptions {
  /** N-Quads by default, or Turtle for one graph. */
  format?: ExportFormat;
  /** A graph's IRI, or `default`, to write only that graph, as triples. */
  graph?: string;
  /** In a property graph, the IRIs under this get short names. */
  base?: string;
  /** Writes CSV cells as they are, without the guard against spreadsheet formulas. */
  rawCsv?: boolean;
  signal?: AbortSignal;
}
