/** From a parsed query to the bytes of its answer, on whichever thread. */
import {
  RDF_FORMATS,
  RESULT_FORMATS,
  type RdfFormat,
  type ResultFormat,
} from '../../formats/formats.js';
import type { ByteWriter } from '../../formats/write/byte-writer.js';
import { createQuadWriter } from '../../formats/write/quads.js';
import { createResultWriter, writeBoolean } from '../../formats/write/results.js';
import { withoutTripleTerms } from '../../formats/write/triple-terms.js';
import { knowledgeGraphs } from '../../olap/cube.js';
import { refuseWarnings, type Warning } from '../../rdf/warnings.js';
import type { Query } from '../../sparql/algebra/algebra.js';
import { Execution, type ExecutionOptions } from '../../sparql/execution.js';
import type { Snapshot } from '../../store/snapshot.js';
import { CHUNK_BYTES } from './output/chunk-buffers.js';
import type { QueryRequest } from './query-options.js';
import { inBlocks, inSteps } from './output/row-blocks.js';
import type { Producer } from '../pool/worker/sessions.js';
import { mergePrefixes } from '../../formats/write/per-prefixes.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';

/** What is known of an answer before its bytes. */
export interface Head {
  mediaType: string;
  form: Query['form'];
  variables: string[];
  /** For ASK. */
  answer: boolean;
  /** Present if the query has any. */
  warnings?: Warning[];
}

export function execute(
  query: Query,
  { dataset, unionDefaultGraph, cell, planner, strict, isReasoned }: QueryRequest,
  snapshot: Snapshot,
  { remote, team, helpRequest }: Pick<ExecutionOptions, 'remote' | 'team' | 'helpRequest'> = {},
): Execution {
  let defaultGraphs = isReasoned ? [DEFAULT_GRAPH] : undefined;
  if (cell !== undefined) defaultGraphs ??= knowledgeGraphs(snapshot, cell);
  const options = { dataset, unionDefaultGraph, defaultGraphs, planner, remote, team, helpRequest };
  const execution = new Execution(snapshot, query, options);
  if (strict) refuseWarnings(execution.warnings);
  return execution;
}

/** With `writesInParallel`, the solutions after the first chunk come as blocks, for any worker to write. */
export function answerOf(
  execution: Execution,
  { resultFormat, rdfFormat }: QueryRequest,
  snapshot: Snapshot,
  writesInParallel = false,
): { head: Head; produce: Producer } {
  const { form, pattern } = execution.query;
  const variables = pattern.variables.map((variable) => variable.slice(1));
  const answer = form === 'ask' && execution.ask();
  const isGraph = form === 'construct' || form === 'describe';
  const { mediaType } = isGraph ? RDF_FORMATS[rdfFormat] : RESULT_FORMATS[resultFormat];
  const head = { mediaType, form, variables, answer };
  if (isGraph)
    return {
      head,
      produce: (out) => writeTriples(execution, rdfFormat, snapshot.data.prefixes, out),
    };
  const ownBytes = writesInParallel ? CHUNK_BYTES : Infinity;
  return { head, produce: (out) => writeResults(execution, resultFormat, head, out, ownBytes) };
}

function* writeResults(
  execution: Execution,
  format: ResultFormat,
  { form, answer, variables }: Head,
  out: ByteWriter,
  ownBytes: number,
) {
  if (form === 'ask') return writeBoolean(format, out, answer);
  const { dictionary } = execution;
  const writer = createResultWriter(format, dictionary, out, variables);
  const steps = inSteps(execution.solutions(), variables.length);
  let rows = 0;
  for (const { columns, size } of steps) {
    writer.write(columns, size);
    rows += size;
    const isFull = out.size >= ownBytes;
    yield;
    if (isFull) yield* inBlocks(steps, rows, dictionary, { format, variables });
  }
  writer.end();
}

function* writeTriples(
  execution: Execution,
  format: RdfFormat,
  prefixes: Record<string, string>,
  out: ByteWriter,
) {
  const known = mergePrefixes(prefixes, execution.query.prefixes);
  const writer = createQuadWriter(format, execution.dictionary, out, known);
  const all = execution.triples();
  const checked =
    format === 'jsonld'
      ? withoutTripleTerms(all, RDF_FORMATS.jsonld.title, execution.dictionary)
      : all;
  for (const triples of checked) yield writer.write(triples);
  writer.end();
}
