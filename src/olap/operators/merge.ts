import type { z } from 'zod';
import type { Term } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { NO_IDS } from '../../runtime/memory/buffers.js';
import { NOWHERE } from '../../store/change/fragment.js';
import { cubeOf, type Cube } from '../cube/cube.js';
import { warnOfEqualNumbers } from '../cube/merge/equal-numbers.js';
import { filledGraphs, forget } from '../cube/forget.js';
import { intersectGraphs } from '../cube/merge/intersect-graphs.js';
import { leftBehind } from '../cube/merge/left-behind.js';
import { MODULE_KINDS } from '../cube/module-ids.js';
import { findLevels } from '../cube/names/names.js';
import { TargetCells } from '../cube/merge/target-cells.js';
import { findTargets, type Targets } from '../cube/merge/targets.js';
import { ckr } from '../cube/vocabulary.js';
import { predicateSizes } from '../graph/aggregates/checks.js';
import { lostByIntersection } from '../network/messages.js';
import { defineOperator, type Work } from '../operator.js';
import { byDimension, choice, object } from '../parameters/schemas.js';

export const mergeShape = {
  levels: byDimension.describe('The level to merge up to, for some dimensions.'),
  method: choice('method', ['union', 'intersection'])
    .default('union')
    .describe('Whether a target gains the triples that any of its sources has, or that all have.'),
};

const parameters = object(mergeShape);

type Parameters = z.output<typeof parameters>;

export const merge = defineOperator({
  summary: 'Merges cells into the more general cells at some levels.',
  parameters,
  check: ({ levels }, snapshot) => void findLevels(cubeOf(snapshot), levels, 'levels'),
  passes: [{ derive: (step, work) => void mergeCells(step, work) }],
});

/** `aggregated` are the properties whose equal values the caller takes care of, so that they need no warning. */
export function mergeCells(
  { levels, method }: Parameters,
  work: Work,
  aggregated: readonly Term[] = [],
): { targets: Targets; cells: TargetCells } {
  const cube = cubeOf(work.snapshot);
  const vector = findLevels(cube, levels, 'levels');
  const targets = findTargets(cube, vector);
  const cells = new TargetCells(cube, targets, work.builder.dictionary);
  if (work.part === 0) for (const warning of leftBehind(cube, vector, targets)) work.warn(warning);
  if (targets.count === 0) return { targets, cells };

  if (method === 'intersection' && work.part === 0)
    lostByIntersection(predicateSizes(work.snapshot)).forEach(work.warn);
  moveModules(cube, targets, cells, method, work);
  if (method === 'union') warnOfEqualNumbers(cube, targets, cells.known, aggregated, work);
  else for (const kind of MODULE_KINDS) intersectGraphs(cube, kind, targets, cells, work);
  forget(cube, targets.moved, NO_IDS, work);
  return { targets, cells };
}

/** Each part creates its portion of the targets, and moves their sources' modules. */
function moveModules(
  cube: Cube,
  { count, sources: { starts, rows } }: Targets,
  cells: TargetCells,
  method: Parameters['method'],
  { snapshot, builder, part, parts }: Work,
): void {
  const isFilled = filledGraphs(snapshot);
  const global = builder.dictionary.intern(ckr.global);
  const state = (cell: number, predicate: number, value: number) =>
    builder.added.push(cell, predicate, value, global);
  const [first, end] = [part, part + 1].map((i) => Math.floor((count * i) / parts));
  for (let target = first; target < end; target++) {
    if ((target & 0x3ff) === 0) checkBudget();
    cells.create(target, state);
  }
  for (const kind of MODULE_KINDS) {
    const { graphs } = cube[kind];
    for (let target = first; target < end; target++) {
      if ((target & 0x3ff) === 0) checkBudget();
      const takesAll = method === 'union' || starts[target + 1] - starts[target] === 1;
      let module = takesAll ? 0 : NOWHERE;
      for (let i = starts[target]; i < starts[target + 1]; i++) {
        const graph = graphs[rows[i]];
        if (isFilled(graph)) builder.move(graph, (module ||= cells.module(target, kind)));
      }
    }
  }
}
