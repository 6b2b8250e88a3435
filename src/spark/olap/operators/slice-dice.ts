import { META_GRAPHS } from '../../../olap/cube/vocabulary.js';
import { whatGoes } from '../../../olap/operators/slice-dice.js';
import { modulesOf, sparkCube } from '../description.js';
import { mentioning } from '../forget.js';
import type { ParametersOf, Phase } from '../operator.js';

export const sliceDice: Phase<ParametersOf<'slice-dice'>> = async (
  step,
  snapshot,
  workspace,
  run,
) => {
  const cube = await sparkCube(snapshot, workspace);
  const { cells, members, warnings } = whatGoes(cube, step);
  for (const warning of warnings) run.warn(warning);
  if (cells.length + members.length === 0) return {};
  const modules = [...cells].flatMap((cell) => modulesOf(cube, cell));
  const moves = new Map(modules.map((module) => [module, []]));
  const removedIf = await mentioning(cube, cells, members, workspace);
  return { graphs: { moves, edited: { graphs: META_GRAPHS, removedIf } } };
};
