/** The interfaces of the writers of results and of quads. */
import { QuadcubeError } from '../../runtime/errors.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { RDF_FORMATS, type RdfFormat } from '../formats.js';
import type { ByteWriter } from './byte-writer.js';

/** One column for each variable. Id 0, or a missing column, is unbound. */
export type WriteRows = (columns: (Uint32Array | undefined)[], size: number) => void;

export interface ResultWriter {
  write: WriteRows;
  end(): void;
}

export interface ResultSyntax {
  head(variables: string[]): string;
  /** `isSequel`: the result has earlier rows, which another writer was given. */
  rows(dictionary: Dictionary, out: ByteWriter, variables: string[], isSequel: boolean): WriteRows;
  tail: string;
  /** The whole answer to an ASK query. */
  boolean(value: boolean): string;
}

export interface QuadColumns {
  size: number;
  subjects: Uint32Array;
  predicates: Uint32Array;
  objects: Uint32Array;
  /** Id 0, or a missing or empty column, is the default graph. */
  graphs?: Uint32Array;
}

export interface QuadWriter {
  write(quads: QuadColumns): void;
  end(): void;
}

export function refuseNamedGraphs(
  format: RdfFormat,
  dictionary: Dictionary,
  { graphs, size }: QuadColumns,
): void {
  const graph = graphs?.subarray(0, size).find((id) => id !== 0);
  if (graph === undefined) return;
  throw new QuadcubeError(
    'invalid',
    `${RDF_FORMATS[format].title} cannot carry named graphs such as ${dictionary.term(graph)}. ` +
      'Ask for N-Quads, TriG or JSON-LD, or for one graph.',
  );
}
