/** The main thread's side of validating a dataset against SHACL shapes. */
import type * as RDF from '@rdfjs/types';
import type { InputFormat } from '../../formats/formats.js';
import type { Sources } from '../../formats/read/open-documents.js';
import { toRdfjs } from '../../rdf/rdfjs.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Finding } from '../../reasoning/shacl/validator.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { unlessAborted } from '../../runtime/unless-aborted.js';
import { EMPTY_SNAPSHOT } from '../../store/snapshot.js';
import type { Engine } from '../engine.js';
import { graphName, graphTerm } from '../graph-term.js';
import { Load } from '../load/load.js';
import type { ValidationRequest } from './validation-tasks.js';
import type { ReasoningOptions } from '../reasoning/options.js';

export interface ValidateOptions extends ReasoningOptions {
  /** What to check: a graph's IRI, `default` or `union`. By default, what queries have as their default graph. */
  graph?: string;
  /** The IRI of a cell, whose knowledge is checked instead. */
  cell?: string;
  /** Of the shapes. By default, what their name or content says. */
  format?: InputFormat;
  /** For relative IRIs in the shapes. */
  base?: string;
  /** Refuses a validation that has warnings. */
  strict?: boolean;
  signal?: AbortSignal;
  /** In seconds. None by default. */
  timeout?: number;
}

export interface ValidationResult {
  focusNode: RDF.Term;
  /** In SPARQL's syntax, such as `<urn:p>` or `(<urn:p>/^<urn:q>)`. */
  path?: string;
  value?: RDF.Term;
  severity: RDF.NamedNode;
  sourceShape: RDF.Term;
  sourceConstraintComponent: RDF.NamedNode;
  messages: RDF.Literal[];
}

export interface ValidationReport {
  /** Whether there is no result, of any severity. */
  conforms: boolean;
  results: ValidationResult[];
  warnings: Warning[];
}

/** The shapes are loaded as any documents are, but into a snapshot that no dataset keeps. */
export async function validationRequest(
  engine: Engine,
  sources: Sources,
  { graph, cell, format, base, strict, signal }: ValidateOptions,
): Promise<ValidationRequest> {
  if (graph !== undefined && cell !== undefined)
    throw new QuadcubeError('invalid', 'Name a graph or a cell to validate, not both.');
  graph ??= engine.settings.unionDefaultGraph ? 'union' : 'default';
  const target = {
    graph: graph === 'union' ? graph : graphName(graph),
    cell: cell === undefined ? undefined : graphTerm(cell),
  };
  const empty = () => Promise.resolve(EMPTY_SNAPSHOT);
  const load = new Load(engine, EMPTY_SNAPSHOT, empty, { format, base, signal });
  // A load notices the signal only when its source gives more.
  const loaded = await unlessAborted(load.run(sources), signal);
  if (!('snapshot' in loaded) || loaded.snapshot.tensor.size === 0)
    throw new QuadcubeError('invalid', 'There are no shapes: their document has no triple.');
  return { ...target, shapes: loaded.snapshot, strict };
}

export function reportOf({
  findings,
  warnings,
}: {
  findings: Finding[];
  warnings: Warning[];
}): ValidationReport {
  const results = findings.map(
    ({ focusNode, path, value, severity, shape, component, messages }) => ({
      focusNode: toRdfjs(focusNode),
      path,
      value: value === undefined ? undefined : toRdfjs(value),
      severity: toRdfjs(severity) as RDF.NamedNode,
      sourceShape: toRdfjs(shape),
      sourceConstraintComponent: toRdfjs(component) as RDF.NamedNode,
      messages: messages.map(toRdfjs) as RDF.Literal[],
    }),
  );
  return { conforms: results.length === 0, results, warnings };
}
