import type { Place } from '../../runtime/errors.js';
import type { Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import type { InputFormat } from '../formats.js';
import type { ReadLimits } from './limits.js';
import type { Resumption } from './turtle/resumption.js';

/** How to read one document. Plain data, as it is sent to the workers. */
export interface ReadOptions {
  /** What errors call the document. */
  name: string;
  format: InputFormat;
  base?: string;
  /** The graph for triples outside any named graph. */
  graph?: Term;
  /** Put before each blank node label, to keep it apart from those of other documents. */
  labelPrefix: string;
  /** Repair invalid IRIs and other common slips, and in line formats skip bad lines. */
  lenient: boolean;
  /** CSV cells have no guard against spreadsheet formulas to take off. */
  rawCsv?: boolean;
  limits?: Partial<ReadLimits>;
  /** For Turtle and TriG that is not read from its start. */
  resume?: Resumption;
}

export interface Problem extends Place {
  message: string;
}

/** Gives a remote context of JSON-LD, and its URL after any redirect. */
export type LoadContext = (url: string) => Promise<{ json: unknown; url: string }>;

export interface QuadSink {
  quad(subject: Term, predicate: Term, object: Term, graph: Term | undefined): void;
  prefix(name: string, iri: string): void;
  /** Told of each IRI that `lenient` repairs, by an excerpt of it as it was written. */
  repaired?(iri: string): void;
  warn?: (warning: Warning) => void;
  /** Without it, every remote context is refused. */
  loadContext?: LoadContext;
}
