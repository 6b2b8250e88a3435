/** What went wrong, as far as a caller can act on it. */
export type ErrorCode =
  /** Malformed query, RDF or JSON. */
  | 'syntax'
  /** Well-formed, but impossible. */
  | 'invalid'
  | 'not-found'
  | 'conflict'
  /** The dataset no longer has the version that the caller required. */
  | 'changed'
  | 'forbidden'
  | 'too-large'
  /** Not offered by this version, or by this back end. */
  | 'unsupported'
  /** Out of time, memory or queue space. */
  | 'limit'
  | 'cancelled'
  /** Spark failed, or a server that SERVICE or LOAD asked. */
  | 'remote'
  /** A disk or a worker failed. */
  | 'io';

/** A place in a text, counted from 1. */
export interface Place {
  line: number;
  column?: number;
}

/** A column that can be read in two ways, for a program that asks its user which. */
export interface Ambiguity {
  file: string;
  /** The name under which a definition's `tables` takes the answer, where that is known. */
  table?: string;
  column: string;
  /** One of its cells, as it is written. */
  example: string;
  /** The column's `format` decides dates, and the table's `decimal` numbers. */
  setting: 'format' | 'decimal';
  /** Each value of that setting, and what it makes of the example. */
  answers: { value: string; means: string }[];
}

/** A failure whose message is meant for the user. Any other error is a fault of ours. */
export class QuadcubeError extends Error {
  override readonly name = 'QuadcubeError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly place?: Place,
    readonly ambiguity?: Ambiguity,
  ) {
    super(message);
  }
}

/** `source` names the text: a file, or "the query". */
export function syntaxError(problem: string, source: string, place?: Place): QuadcubeError {
  const column = place?.column === undefined ? '' : `, column ${place.column}`;
  const where = place ? ` at line ${place.line}${column}` : '';
  return new QuadcubeError('syntax', `Syntax error in ${source}${where}: ${problem}`, place);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
