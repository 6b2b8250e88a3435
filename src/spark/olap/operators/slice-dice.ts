import { whatGoes } from '../../../olap/operators/slice-dice.js';
import { modulesOf, sparkCube } from '../description.js';
import { dropping, editedMeta, mentioning } from '../forget.js';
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
  const edited = editedMeta(await mentioning(cube, cells, members, workspace));
  return { graphs: { moves: await dropping(modules, workspace), edited } };
};
