import { hash } from 'node:crypto';
import { Parser } from 'n3';
import { z } from 'zod';
import { fromRdfjs } from '../../rdf/rdfjs.js';
import { iri, isIri, type Term } from '../../rdf/term.js';
import { QC } from '../../rdf/vocabulary.js';
import { checkShapes } from '../../reasoning/shacl/check-shapes.js';
import { DataGraph } from '../../reasoning/shacl/data-graph.js';
import { reportTriples } from '../../reasoning/shacl/report.js';
import { Shapes, type Triple } from '../../reasoning/shacl/shapes.js';
import { loadValidator, nothingChecked, Validator } from '../../reasoning/shacl/validator.js';
import { messageOf } from '../../runtime/errors.js';
import { NOWHERE } from '../../store/change/fragment.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import type { Snapshot } from '../../store/snapshot.js';
import { knowledgeGraphs } from '../cube/contexts.js';
import { cubeOf } from '../cube/cube.js';
import { VALIDATION } from '../cube/vocabulary.js';
import { cellsInScope } from '../graph/scope.js';
import { defineOperator, type Work } from '../operator.js';
import { byDimension, iriParameter, object } from '../parameters/schemas.js';
import { wrongParameter } from '../refusal.js';
import { derived } from '../table/derived.js';

const parameters = object({
  shapes: z.string().optional().describe('The shapes, in Turtle.'),
  shapesGraph: iriParameter.optional().describe('The stored graph that holds the shapes, instead.'),
  cells: z.array(iriParameter).optional().describe('Checks only these cells.'),
  levels: byDimension.optional().describe('Checks only the cells at just these levels.'),
  graph: iriParameter
    .optional()
    .describe(
      `Takes the reports, in place of what it holds. By default, ${VALIDATION.slice(1, -1)}.`,
    ),
});

type Step = z.output<typeof parameters>;

export const validate = defineOperator({
  summary: "Checks each cell's knowledge against SHACL shapes, and adds a report for each.",
  parameters,
  check(step, snapshot) {
    if (step.cells && step.levels)
      throw wrongParameter('levels', 'The cells are already given by "cells".');
    const cube = cubeOf(snapshot);
    cellsInScope(cube, step);
    if (step.graph && step.graph !== VALIDATION && holdsData(snapshot, step.graph))
      throw wrongParameter(
        'graph',
        'It holds other triples than reports, and those would be lost.',
      );
    prepared(step, snapshot);
  },
  load: loadValidator,
  passes: [{ derive }],
});

const digest = (text: string) => hash('sha256', text).slice(0, 32);

/** Whether the graph has other triples than reports, whose only subjects with a name are the reports themselves. */
function holdsData(snapshot: Snapshot, graph: Term): boolean {
  const id = snapshot.dictionary.find(graph);
  if (!id) return false;
  let [hasTriples, hasReports] = [false, false];
  for (const [subject] of new DataGraph(snapshot, GraphScope.of([id])).triples()) {
    hasTriples = true;
    if (subject.startsWith(`<${QC}report:`)) hasReports = true;
    else if (isIri(subject)) return true;
  }
  return hasTriples && !hasReports;
}

/** The checked shapes, which a thread reads once for all checks and portions of a step. */
function prepared(step: Step, snapshot: Snapshot): { shapes: Shapes; idle?: Validator } {
  return derived(snapshot, ['shapes', step.shapes, step.shapesGraph], () => {
    const shapes = shapesOf(step, snapshot);
    checkShapes(shapes);
    return { shapes };
  });
}

function shapesOf({ shapes, shapesGraph }: Step, snapshot: Snapshot): Shapes {
  if ((shapes === undefined) === (shapesGraph === undefined))
    throw wrongParameter('shapes', 'Give either it or "shapesGraph".');
  if (shapesGraph) {
    if (!snapshot.hasGraph(shapesGraph))
      throw wrongParameter('shapesGraph', `There is no graph ${shapesGraph}.`);
    const scope = GraphScope.of([snapshot.dictionary.fork().intern(shapesGraph)]);
    return new Shapes(new DataGraph(snapshot, scope).triples(), '');
  }
  try {
    // Every worker must give the blank nodes the same labels.
    let count = 0;
    const labels = new Map<Term, Term>();
    const stable = (term: Term) =>
      term[0] === '_' ? (labels.get(term) ?? labels.set(term, `_:${count++}`).get(term)!) : term;
    const triples = new Parser({ format: 'Turtle' })
      .parse(shapes!)
      .map(
        (quad) => [quad.subject, quad.predicate, quad.object].map(fromRdfjs).map(stable) as Triple,
      );
    return new Shapes(triples, `shape-${digest(shapes!).slice(0, 8)}-`);
  } catch (error) {
    throw wrongParameter('shapes', messageOf(error));
  }
}

function derive(step: Step, { snapshot, builder, part, parts, warn }: Work): void {
  const { dictionary, added } = builder;
  const kept = prepared(step, snapshot);
  const { shapes, idle: validator = new Validator(shapes) } = kept;
  // A validator that is stopped holds half a report, so only one that finishes is used again.
  kept.idle = undefined;
  const target = step.graph ?? VALIDATION;
  const graph = dictionary.intern(target);
  const cube = cubeOf(snapshot);
  // Without cells, all graphs together are the one knowledge.
  const cells = Array.from(cellsInScope(cube, step) ?? [], (cell): Term | undefined =>
    cube.term(cube.cells[cell]),
  );
  if (cube.cells.length === 0) cells.push(undefined);
  if (part === 0) {
    validator.warnings.forEach(warn);
    if (snapshot.dictionary.find(target)) builder.move(graph, NOWHERE);
  }
  const outside = [graph, ...(step.shapesGraph ? [dictionary.find(step.shapesGraph)] : [])];
  for (const cell of cells.filter((_, i) => i % parts === part)) {
    const graphs = cell
      ? knowledgeGraphs(snapshot, cell)
      : snapshot.tensor.data.graphs.filter((id) => !outside.includes(id));
    const { findings, checked } = validator.validate(
      new DataGraph(snapshot, GraphScope.of(graphs, { merged: true })),
    );
    const name = digest(`${target} ${cell ?? ''}`);
    const report = iri(`${QC}report:${name}`);
    const triples = [...reportTriples(report, `result-${name}-`, findings, shapes)];
    if (cell) triples.push([report, iri(`${QC}cell`), cell]);
    for (const [s, p, o] of triples)
      added.push(dictionary.intern(s), dictionary.intern(p), dictionary.intern(o), graph);
    const example = cell ?? 'the dataset';
    if (findings.length > 0) {
      const message = `Cells do not conform to the shapes. Their reports are in the graph ${target}.`;
      warn({ code: 'not-conforming', message, count: 1, example });
    } else if (checked === 0 && cells.length === 1) warn(nothingChecked(example));
  }
  kept.idle = validator;
}
