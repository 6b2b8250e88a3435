import { z } from 'zod';
import { mapIds, rowsPassing } from '../../runtime/memory/buffers.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import { cellOfContext, contextOfCell, Contexts, GLOBAL } from '../cube/contexts.js';
import { cubeOf } from '../cube/cube.js';
import { dropModules } from '../cube/forget.js';
import { metaGraphs } from '../cube/meta-graphs.js';
import { ModuleIds } from '../cube/module-ids.js';
import { ckr } from '../cube/vocabulary.js';
import { Closure } from '../inference/closure.js';
import { ContextOrder } from '../inference/context-order.js';
import { applyRules, RULE_NAMES } from '../inference/rules.js';
import { defineOperator, type Work } from '../operator.js';
import { choice, object } from '../parameters/schemas.js';

const parameters = object({
  rules: z
    .array(choice('rule', RULE_NAMES))
    .default(RULE_NAMES)
    .describe('The rules to apply. By default, all.'),
});

type Parameters = z.output<typeof parameters>;

export const infer = defineOperator({
  summary: "Writes what follows from each cell's knowledge to its inferred module.",
  parameters,
  check: (_, snapshot) => void cubeOf(snapshot),
  // What follows from the meta graphs can change the cube, so it is committed first.
  passes: [{ derive: closeGlobalKnowledge, whole: true }, { derive: closeCells }],
});

function closeGlobalKnowledge({ rules }: Parameters, { snapshot, builder }: Work): void {
  const { dictionary } = builder;
  const graphs = [DEFAULT_GRAPH, ...metaGraphs(snapshot)];
  const order = new ContextOrder(new Contexts(), []);
  const closure = new Closure(snapshot.tensor, dictionary, order, (graph) =>
    graphs.includes(graph) ? GLOBAL : ABSENT,
  );
  applyRules(closure, rules);
  let target = 0;
  closure.forEachInferred((subject, predicate, object) => {
    target ||= dictionary.intern(ckr.globalInferred);
    builder.added.push(subject, predicate, object, target);
  });
}

/** Each part writes the inferred modules of its own cells, and reasons also in those above them. */
function closeCells({ rules }: Parameters, work: Work): void {
  const { snapshot, builder, part, parts } = work;
  const cube = cubeOf(snapshot);
  const isOwn = (cell: number) => cell >= 0 && cell % parts === part;
  const cells = rowsPassing(cube.cells.length, isOwn);
  if (cells.length === 0) return;

  const contexts = new Contexts(cube);
  const order = new ContextOrder(contexts, mapIds(cells, contextOfCell));
  const closure = new Closure(snapshot.tensor, builder.dictionary, order, (graph) => {
    const context = contexts.of(graph);
    if (!order.includes(context)) return ABSENT;
    // What was inferred before may no longer follow, so it is no premise.
    return context !== GLOBAL && graph === cube.inferred.graphs[cellOfContext(context)]
      ? ABSENT
      : context;
  });
  applyRules(closure, rules);

  dropModules(cube.inferred, cells, work);
  const modules = new ModuleIds(cube, builder.dictionary);
  const targets = new Uint32Array(cube.cells.length);
  closure.forEachInferred((subject, predicate, object, context) => {
    const cell = cellOfContext(context);
    if (!isOwn(cell)) return;
    targets[cell] ||= modules.ofCell(cell, 'inferred');
    builder.added.push(subject, predicate, object, targets[cell]);
  });
}
