/** The operations of https://www.w3.org/TR/sparql11-update/, as plain data. */
import type { Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import type { DatasetClause, Operand, Select, Triple } from './algebra.js';

/** Without `graph`, in the default graph. Blank nodes are terms, to be renewed on each use. */
export interface QuadTemplate extends Triple {
  graph?: Operand;
}

/** A named graph's IRI, or the word `default`, which no term can be mistaken for. */
export type GraphName = Term;

/** DELETE and INSERT with a WHERE clause, and DELETE WHERE. */
export interface Modify {
  type: 'modify';
  /** In both templates, the graph of WITH is already filled in. */
  delete: QuadTemplate[];
  insert: QuadTemplate[];
  /** Projects the variables of the templates. */
  pattern: Select;
  /** USING and USING NAMED. */
  dataset?: DatasetClause;
  /** Unless there is a `dataset`, the pattern's default graph. The named graphs stay as they are. */
  with?: Term;
}

export type UpdateOperation = {
  /** Of its text, if there are any. */
  warnings?: Warning[];
} &
  /** Without variables, and with only IRIs and blank nodes as subjects. Only inserts hold blank nodes. */
  (
    | { type: 'insert-data' | 'delete-data'; quads: QuadTemplate[] }
    | Modify
    | { type: 'load'; silent: boolean; source: Term; destination: GraphName }
    /** `target` is a `GraphName`, or the word `named` or `all`. */
    | { type: 'clear' | 'drop'; silent: boolean; target: string }
    | { type: 'create'; silent: boolean; graph: Term }
    | { type: 'add' | 'move' | 'copy'; silent: boolean; source: GraphName; destination: GraphName }
  );
