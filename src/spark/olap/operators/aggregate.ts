import { conditionsOf } from '../../../olap/graph/selection.js';
import { aggregatesOf, runAggregates, type Abstraction } from '../graph/aggregates/run.js';
import { Modules } from '../graph/modules.js';
import { selected } from '../graph/selection.js';
import type { ParametersOf, Phase } from '../operator.js';

export const aggregate: Phase<ParametersOf<'aggregate'> & Abstraction> = async (
  step,
  snapshot,
  workspace,
  run,
) => {
  const modules = await Modules.of(step, snapshot, workspace);
  const aggregates = await aggregatesOf(step, modules, run);
  if (aggregates.length === 0) return {};
  const isPlain = aggregates.every(({ partials }) => !partials);
  const predicates = isPlain ? aggregates.map(({ result }) => result) : undefined;
  const chosen =
    conditionsOf(step).length > 0 ? await selected(step, { predicates }, modules) : undefined;
  return runAggregates(step, aggregates, { modules, selected: chosen, warn: run.warn });
};
