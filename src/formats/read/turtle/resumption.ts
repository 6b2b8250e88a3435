/** What a reader must know to begin in the middle of a Turtle or TriG document. Plain data. */
import type { Term } from '../../../rdf/term.js';
import type { Place } from '../../../runtime/errors.js';

/** What earlier statements have set. */
export interface Context {
  prefixes: Map<string, string>;
  /** Without a fragment, and empty if there is none. */
  base: string;
  /** The name of the graph block that is open, which is empty for the default graph's. */
  graph?: Term;
}

/** A point between two statements. */
export interface Resumption {
  context: Context;
  /** Blank nodes without a label are numbered on from `count`, in a series that no other reader has. */
  anonymous: { series: number; count: number };
  /** The document up to here: its end, its length, and the length of the IRIs that it made. */
  before?: { end: Required<Place>; bytes: number; expanded: number };
}

/** The place in the document, for one that counts from `start`. */
export function placeFrom<P extends Place>(start: Required<Place> | undefined, place: P): P {
  if (!start) return place;
  const { line, column } = place;
  const shift = line === 1 ? start.column - 1 : 0;
  return { ...place, line: start.line + line - 1, column: column && column + shift };
}
