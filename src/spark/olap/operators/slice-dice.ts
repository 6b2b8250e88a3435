import { whatGoes } from '../../../olap/operators/slice-dice.js';
import { sparkCube } from '../description.js';
import { forgotten } from '../forget.js';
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
  return { removedIf: await forgotten(cube, cells, members, workspace) };
};
