import { isNodeSql } from '../../expressions/term-parts.js';
import { aggregatesOf, type Abstraction } from '../graph/aggregates/run.js';
import { Modules } from '../graph/modules.js';
import { replaceByGroups, rewrittenPredicates } from '../graph/replace-by-groups.js';
import { selected } from '../graph/selection.js';
import { weighEdges } from '../network/weights.js';
import type { ParametersOf, Phase } from '../operator.js';

export const replaceByGrouping: Phase<ParametersOf<'replace-by-grouping'> & Abstraction> = async (
  step,
  snapshot,
  workspace,
  run,
) => {
  const modules = await Modules.of(step, snapshot, workspace);
  const aggregates = await aggregatesOf(step, modules, run);
  const isPlain = aggregates.every(({ partials }) => !partials);
  const predicates = isPlain ? rewrittenPredicates(step, snapshot) : undefined;
  const accepts = isNodeSql('o');
  const values = [{ property: step.groupingProperty, accepts }];
  const weighed = await weighEdges(
    step,
    `SELECT x, g, value0 AS replacement FROM ${await selected(step, { values, predicates }, modules)}`,
    modules,
    run,
  );
  const earlierGroups =
    step.merged &&
    `(SELECT DISTINCT o AS x FROM ${snapshot.quads([step.groupingProperty])} WHERE ${accepts})`;
  return replaceByGroups(step, aggregates, { modules, ...weighed, earlierGroups, warn: run.warn });
};
