/** A worker's side of reading quads without a query: exports, matches of a pattern, and a job's difference. */
import {
  EXPORT_FORMATS,
  RDF_FORMATS,
  type ExportFormat,
  type RdfFormat,
} from '../../formats/formats.js';
import type { PropertyGraphOptions } from '../../formats/property-graph/write/write.js';
import { createPatchWriter, createQuadWriter } from '../../formats/write/quads.js';
import { refuseTripleTerms } from '../../formats/write/triple-terms.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Term } from '../../rdf/term.js';
import { quadsMissing } from '../../store/change/difference.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import { matchQuads, type Probes } from '../../store/match/match.js';
import type { Matches, Wanted } from '../../store/match/matches.js';
import { scanQuads } from '../../store/match/scan.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import type { Snapshot } from '../../store/snapshot.js';
import { Tensor, type TensorData } from '../../store/quads/tensor.js';
import { openCursor } from '../pool/worker/sessions.js';
import type { TaskContext } from '../pool/worker/task-context.js';

/** A position that is left out matches anything. */
export interface QuadPattern {
  subject?: Term;
  predicate?: Term;
  object?: Term;
  /** A term, or `default`. */
  graph?: string;
}

export interface ExportRequest {
  format: RdfFormat;
  pattern: QuadPattern;
  /** Writes the one graph of the pattern, which must exist, as triples. */
  asTriples: boolean;
}

function matchPattern(
  { dictionary, tensor }: Snapshot,
  pattern: QuadPattern,
  wanted: Wanted,
): Iterable<Matches> {
  const { subject, predicate, object, graph } = pattern;
  if ((subject ?? predicate ?? object ?? graph) === undefined && wanted.subjects)
    return scanQuads(tensor, wanted);
  const named = graph === 'default' ? undefined : graph;
  const [s, p, o, g] = [subject, predicate, object, named].map((term) =>
    term === undefined ? undefined : dictionary.find(term),
  );
  if ([s, p, o, g].includes(0)) return [];
  const column = (id: number | undefined) => (id === undefined ? undefined : Uint32Array.of(id));
  const probes: Probes = { size: 1, subjects: column(s), predicates: p, objects: column(o) };
  const scope = graph === undefined ? GraphScope.ALL : GraphScope.of([g ?? DEFAULT_GRAPH]);
  return matchQuads(tensor, probes, scope, wanted);
}

function requireGraph(snapshot: Snapshot, graph: QuadPattern['graph']): void {
  if (graph === undefined || graph === 'default') return;
  if (!snapshot.hasGraph(graph)) {
    throw new QuadcubeError('not-found', `There is no graph ${graph}.`);
  }
}

function requireNoTripleTerms(
  snapshot: Snapshot,
  pattern: QuadPattern,
  format: ExportFormat,
): void {
  const quads = matchPattern(snapshot, pattern, { objects: true });
  refuseTripleTerms(quads, EXPORT_FORMATS[format].title, snapshot.dictionary);
}

export const exportTasks = {
  export(
    { session, format, pattern, asTriples }: ExportRequest & { session: number },
    context: TaskContext,
  ) {
    const { snapshot } = context;
    if (asTriples) requireGraph(snapshot, pattern.graph);
    if (format === 'jsonld') requireNoTripleTerms(snapshot, pattern, format);
    const wanted = { subjects: true, predicates: true, objects: true, graphs: !asTriples };
    return openCursor(
      session,
      RDF_FORMATS[format].mediaType,
      function* (out) {
        const writer = createQuadWriter(format, snapshot.dictionary, out, snapshot.data.prefixes);
        for (const quads of matchPattern(snapshot, pattern, wanted)) {
          yield writer.write(asTriples ? { ...quads, graphs: undefined } : quads);
        }
        writer.end();
      },
      context,
    );
  },

  async exportPropertyGraph(
    {
      session,
      graph,
      ...options
    }: PropertyGraphOptions & Pick<QuadPattern, 'graph'> & { session: number },
    context: TaskContext,
  ) {
    const { snapshot } = context;
    requireGraph(snapshot, graph);
    const { propertyGraphWriter } = await import('../../formats/property-graph/write/write.js');
    const write = await propertyGraphWriter(snapshot, graph, options);
    return openCursor(session, EXPORT_FORMATS[options.format].mediaType, write, context);
  },

  countQuads(pattern: QuadPattern, { snapshot }: TaskContext) {
    let count = 0;
    for (const { size } of matchPattern(snapshot, pattern, {})) count += size;
    return count;
  },

  /** What turns `source` into the task's snapshot, which was made of it. */
  delta({ session, source }: { session: number; source: TensorData }, context: TaskContext) {
    const [before, after] = [new Tensor(source), context.snapshot];
    return openCursor(
      session,
      'application/rdf-patch',
      function* (out) {
        const writer = createPatchWriter(after.dictionary, out);
        for (const quads of quadsMissing(before, after.tensor)) yield writer.write('D', quads);
        for (const quads of quadsMissing(after.tensor, before)) yield writer.write('A', quads);
        writer.end();
      },
      context,
    );
  },
};
