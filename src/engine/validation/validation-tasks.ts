/** A worker's side of validating a dataset against SHACL shapes. */
import { RDF_FORMATS, type RdfFormat } from '../../formats/formats.js';
import { createQuadWriter } from '../../formats/write/quads.js';
import { knowledgeGraphs } from '../../olap/cube.js';
import type { Term } from '../../rdf/term.js';
import { refuseWarnings } from '../../rdf/warnings.js';
import { DataGraph } from '../../reasoning/shacl/data-graph.js';
import { reportTriples } from '../../reasoning/shacl/report.js';
import { SH, Shapes } from '../../reasoning/shacl/shapes.js';
import { loadValidator, nothingChecked, Validator } from '../../reasoning/shacl/validator.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import { Snapshot, type SnapshotData } from '../../store/snapshot.js';
import { openCursor } from '../pool/worker/sessions.js';
import type { TaskContext } from '../pool/worker/task-context.js';

export interface ValidationRequest {
  shapes: SnapshotData;
  /** An IRI, or the word `default` or `union`. */
  graph: Term;
  cell?: Term;
  strict?: boolean;
  /** Whether the snapshot shows a closure, which has a cell's knowledge as its default graph. */
  isReasoned?: boolean;
}

function scopeOf(snapshot: Snapshot, { graph, cell, isReasoned }: ValidationRequest): GraphScope {
  if (cell && isReasoned) return GraphScope.DEFAULT;
  if (cell) return GraphScope.of(knowledgeGraphs(snapshot, cell), { merged: true });
  if (graph === 'union') return GraphScope.UNION;
  if (graph === 'default') return GraphScope.DEFAULT;
  if (!snapshot.hasGraph(graph))
    throw new QuadcubeError('not-found', `There is no graph ${graph}.`);
  return GraphScope.of([snapshot.dictionary.fork().intern(graph)]);
}

async function validate(request: ValidationRequest, snapshot: Snapshot) {
  await loadValidator();
  const shapes = new Shapes(
    new DataGraph(new Snapshot(request.shapes), GraphScope.UNION).triples(),
  );
  const validator = new Validator(shapes);
  const { findings, checked } = validator.validate(
    new DataGraph(snapshot, scopeOf(snapshot, request)),
  );
  const warnings = [...validator.warnings];
  if (checked === 0) warnings.push(nothingChecked(request.cell ?? request.graph));
  if (request.strict) refuseWarnings(warnings);
  return { shapes, findings, warnings };
}

export const validationTasks = {
  /** Paths come in SPARQL's syntax. */
  async validate(request: ValidationRequest, { snapshot }: TaskContext) {
    const { shapes, findings, warnings } = await validate(request, snapshot);
    return {
      warnings,
      findings: findings.map((one) => ({ ...one, path: one.path && shapes.pathText(one.path) })),
    };
  },

  async writeValidation(
    request: ValidationRequest & { session: number; rdfFormat: RdfFormat },
    context: TaskContext,
  ) {
    const { session, rdfFormat } = request;
    const { snapshot } = context;
    const { shapes, findings, warnings } = await validate(request, snapshot);
    const dictionary = snapshot.dictionary.fork();
    const prefixes = { ...snapshot.data.prefixes, ...request.shapes.prefixes, sh: SH };
    const first = openCursor(
      session,
      RDF_FORMATS[rdfFormat].mediaType,
      function* (out) {
        const writer = createQuadWriter(rdfFormat, dictionary, out, prefixes);
        for (const triple of reportTriples('_:report', 'result-', findings, shapes)) {
          const [subjects, predicates, objects] = triple.map((term) =>
            Uint32Array.of(dictionary.intern(term)),
          );
          yield writer.write({ size: 1, subjects, predicates, objects });
        }
        writer.end();
      },
      context,
    );
    return { ...first, conforms: findings.length === 0, warnings };
  },
};
