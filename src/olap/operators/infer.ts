import { z } from 'zod';
import { DEFAULT_RULES, RULE_NAMES } from '../../reasoning/rules/names.js';
import type { RuleSet } from '../../reasoning/rules/rule.js';
import { ruleSetOf } from '../../reasoning/rules/rule-sets.js';
import { parseRules } from '../../reasoning/rules/user-rules.js';
import { mapIds, rowsPassing } from '../../runtime/memory/buffers.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import { cellOfContext, contextOfCell, Contexts, GLOBAL } from '../cube/contexts.js';
import { cubeOf } from '../cube/cube.js';
import { dropModules } from '../cube/forget.js';
import { metaGraphs } from '../cube/meta-graphs.js';
import { ModuleIds } from '../cube/module-ids.js';
import { ckr } from '../cube/vocabulary.js';
import { closeContexts } from '../inference/close-contexts.js';
import { ContextOrder } from '../inference/context-order.js';
import { uncoveredAxioms } from '../inference/uncovered-axioms.js';
import { defineOperator, type Work } from '../operator.js';
import { choice, object, queryParameter } from '../parameters/schemas.js';

const parameters = object({
  rules: z
    .array(choice('rule', RULE_NAMES))
    .default([...DEFAULT_RULES])
    .describe('The built-in rules to apply, singly or as the sets rdfs and owl-rl.'),
  construct: z
    .array(queryParameter)
    .optional()
    .describe('Rules of your own to apply too, as SPARQL CONSTRUCT queries.'),
}).refine(({ rules, construct = [] }) => rules.length + construct.length > 0, {
  path: ['rules'],
  error: 'It names no rule, so nothing could follow. Name one, or give "construct".',
});

type Parameters = z.output<typeof parameters>;

export const infer = defineOperator({
  summary: "Writes what follows from each cell's knowledge to its inferred module.",
  parameters,
  check(step, snapshot) {
    rulesOf(step);
    cubeOf(snapshot);
  },
  // What follows from the meta graphs can change the cube, so it is committed first.
  passes: [{ derive: closeGlobalKnowledge, whole: true }, { derive: closeCells }],
});

function rulesOf({ rules, construct = [] }: Parameters): RuleSet {
  const texts = construct.map(({ text }) => text);
  return ruleSetOf(rules, parseRules(texts, { prefixes: construct.at(0)?.prefixes }));
}

function closeGlobalKnowledge(step: Parameters, work: Work): void {
  const { snapshot, builder } = work;
  for (const warning of uncoveredAxioms(snapshot, step.rules)) work.warn(warning);
  const graphs = [DEFAULT_GRAPH, ...metaGraphs(snapshot)];
  const order = new ContextOrder(new Contexts(), []);
  const contextOf = (graph: number) => (graphs.includes(graph) ? GLOBAL : ABSENT);
  let target = 0;
  closeContexts(work, rulesOf(step), order, contextOf, (subject, predicate, object) => {
    target ||= builder.dictionary.intern(ckr.globalInferred);
    builder.added.push(subject, predicate, object, target);
  });
}

/** Each part writes the inferred modules of its own cells, and reasons also in those above them. */
function closeCells(step: Parameters, work: Work): void {
  const { snapshot, builder, part, parts } = work;
  const cube = cubeOf(snapshot);
  const isOwn = (cell: number) => cell >= 0 && cell % parts === part;
  const cells = rowsPassing(cube.cells.length, isOwn);
  if (cells.length === 0) return;

  const contexts = new Contexts(cube);
  const order = new ContextOrder(contexts, mapIds(cells, contextOfCell));
  const contextOf = (graph: number) => {
    const context = contexts.of(graph);
    if (!order.includes(context)) return ABSENT;
    // What was inferred before may no longer follow, so it is no premise.
    return context !== GLOBAL && graph === cube.inferred.graphs[cellOfContext(context)]
      ? ABSENT
      : context;
  };

  dropModules(cube.inferred, cells, work);
  const modules = new ModuleIds(cube, builder.dictionary);
  const targets = new Uint32Array(cube.cells.length);
  closeContexts(work, rulesOf(step), order, contextOf, (subject, predicate, object, context) => {
    const cell = cellOfContext(context);
    if (!isOwn(cell)) return;
    targets[cell] ||= modules.ofCell(cell, 'inferred');
    builder.added.push(subject, predicate, object, targets[cell]);
  });
}
