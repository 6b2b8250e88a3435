/** The writer for each format of query results. */
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import type { ResultFormat } from '../formats.js';
import type { ByteWriter } from './byte-writer.js';
import { csvResults, tsvResults } from './delimited-results.js';
import { jsonResults } from './json-results.js';
import type { ResultSyntax, ResultWriter, WriteRows } from './writer.js';
import { xmlResults } from './xml-results.js';

export type { ResultWriter };

const SYNTAXES: Record<ResultFormat, ResultSyntax> = {
  json: jsonResults,
  xml: xmlResults,
  csv: csvResults,
  tsv: tsvResults,
};

/** Writes the head at once. `variables` have no question marks. */
export function createResultWriter(
  format: ResultFormat,
  dictionary: Dictionary,
  out: ByteWriter,
  variables: string[],
): ResultWriter {
  const syntax = SYNTAXES[format];
  out.text(syntax.head(variables));
  return {
    write: syntax.rows(dictionary, out, variables, false),
    end: () => out.text(syntax.tail),
  };
}

/** For rows from the middle of a result, after at least one other. */
export function createSequelWriter(
  format: ResultFormat,
  dictionary: Dictionary,
  out: ByteWriter,
  variables: string[],
): WriteRows {
  return SYNTAXES[format].rows(dictionary, out, variables, true);
}

export function writeBoolean(format: ResultFormat, out: ByteWriter, value: boolean): void {
  out.text(SYNTAXES[format].boolean(value));
}
