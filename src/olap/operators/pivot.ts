import type { z } from 'zod';
import type { Term } from '../../rdf/term.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import { cubeOf, type Cube } from '../cube/cube.js';
import { MODULE_KINDS } from '../cube/module-ids.js';
import { findDimension } from '../cube/names/names.js';
import { forEachOccurrence } from '../graph/occurrences.js';
import { scoped, scopeOf } from '../graph/scope.js';
import { checkSelection, conditionsOf, Selection, selectionShape } from '../graph/selection.js';
import { defineOperator, type Work } from '../operator.js';
import { iriParameter, nameParameter } from '../parameters/schemas.js';
import { unknownName, wrongParameter } from '../refusal.js';

const parameters = scoped({
  dimension: nameParameter.describe("The dimension in which the cell's member is taken."),
  property: iriParameter.describe('Links each selected individual to that member.'),
  ...selectionShape,
}).refine((step) => conditionsOf(step).length > 0, {
  path: ['class'],
  error: 'It is required, unless "where" has a condition.',
});

type Parameters = z.output<typeof parameters>;

export const pivot = defineOperator({
  summary: "Writes a cell's coordinate onto the individuals in it, where it survives a merge.",
  parameters,
  check,
  passes: [{ derive }],
});

function check(step: Parameters, snapshot: Snapshot): void {
  const cube = cubeOf(snapshot);
  findDimension(cube, step.dimension, 'dimension');
  checkSelection(step, snapshot);
  // Without cells the scope is every graph, and none of them is a module.
  if (cube.cells.length === 0) throw wrongParameter('dimension', 'The cube has no cells.');
  const stray = step.graphs?.find((graph) => !isModule(cube, graph));
  if (stray) throw wrongParameter('graphs', unknownName('module', stray, moduleNames(cube)));
}

/** A module that no quad mentions has no id, and is known by its cell's name. */
function isModule(cube: Cube, graph: Term): boolean {
  const { dictionary } = cube.snapshot;
  const id = dictionary.find(graph);
  if (id !== 0) return cube.ownerOf(id) !== ABSENT;
  const cell = cube.cellNamed(dictionary.find(graph.replace(/-(mod|inf)(>?)$/, '$2')));
  return cell !== ABSENT && MODULE_KINDS.some((kind) => cube[kind].term(cell) === graph);
}

function* moduleNames({ cells, asserted }: Cube): Generator<Term> {
  for (let cell = 0; cell < cells.length; cell++) yield asserted.term(cell);
}

function derive(step: Parameters, work: Work): void {
  const { snapshot, builder } = work;
  const cube = cubeOf(snapshot);
  const { coordinates } = findDimension(cube, step.dimension, 'dimension');
  const selection = new Selection(snapshot, step);
  const property = builder.dictionary.intern(step.property);
  forEachOccurrence(work, scopeOf(snapshot, step), selection.candidates(), (individual, graph) => {
    if (!selection.has(individual, graph)) return;
    builder.added.push(individual, property, coordinates[cube.ownerOf(graph)], graph);
  });
}
