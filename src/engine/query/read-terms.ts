/** Turns the workers' TSV and N-Quads, whose terms are canonical, into RDF/JS objects. */
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import { toRdfjs } from '../../rdf/rdfjs.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Head } from './answer-query.js';
import type { Output } from './output/output.js';

/** By variable name, without the `?`. An unbound variable is left out, and a triple term is a `Quad`. */
export type Solution = Record<string, RDF.NamedNode | RDF.BlankNode | RDF.Literal | RDF.Quad>;

/** Read `solutions` or `quads` to the end, or break, so that the work behind them is let go. */
export type QueryResult = {
  /** Present if the query may not do what was meant. */
  warnings?: Warning[];
} & (
  | { form: 'select'; variables: string[]; solutions: AsyncIterable<Solution> }
  | { form: 'ask'; answer: boolean }
  | { form: 'construct' | 'describe'; quads: AsyncIterable<RDF.Quad> }
);

/** The formats that `readResult` reads. */
export const TERM_FORMATS = { resultFormat: 'tsv', rdfFormat: 'nquads' } as const;

/** @internal */
export function readResult(
  { output, head: { form, variables, answer, warnings } }: { output: Output; head: Head },
  signal?: AbortSignal,
): QueryResult {
  const warned = warnings && { warnings };
  if (form === 'ask') return { form, answer, ...warned };
  if (form === 'select')
    return { form, variables, solutions: readSolutions(output, variables, signal), ...warned };
  return { form, quads: readQuads(output, signal), ...warned };
}

/** A chunk of output ends with a line. */
function linesOf(chunk: Uint8Array): string[] {
  return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)
    .toString()
    .split('\n')
    .slice(0, -1);
}

/** @internal */
export async function* readSolutions(
  tsv: Output,
  variables: string[],
  signal?: AbortSignal,
): AsyncGenerator<Solution> {
  let header = 1;
  for await (const chunk of tsv) {
    for (const line of linesOf(chunk).slice(header)) {
      signal?.throwIfAborted();
      const bindings = line
        .split('\t')
        .flatMap((term, i) => (term ? [[variables[i], toRdfjs(term)] as const] : []));
      yield Object.fromEntries(bindings);
    }
    header = 0;
  }
}

export async function* readQuads(nquads: Output, signal?: AbortSignal): AsyncGenerator<RDF.Quad> {
  for await (const chunk of nquads) {
    for (const line of linesOf(chunk)) {
      signal?.throwIfAborted();
      yield quadOf(line);
    }
  }
}

function quadOf(line: string): RDF.Quad {
  const predicate = line.indexOf(' ') + 1;
  const object = line.indexOf(' ', predicate) + 1;
  // A graph's name holds neither a quote nor the end of a triple term.
  const lastPart = line.startsWith('<<', object) ? line.lastIndexOf(')>>') : line.lastIndexOf('"');
  const graph = line.indexOf(' ', Math.max(object, lastPart)) + 1;
  const term = (start: number, next: number) => toRdfjs(line.slice(start, next - 1));
  return DataFactory.quad(
    term(0, predicate) as RDF.Quad_Subject,
    term(predicate, object) as RDF.Quad_Predicate,
    term(object, graph),
    line[graph] === '.' ? undefined : (term(graph, line.length - 1) as RDF.Quad_Graph),
  );
}
