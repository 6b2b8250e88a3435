import { findDimension } from '../../../olap/cube/names/names.js';
import { text } from '../../sql/text.js';
import { modulesOf, sparkCube } from '../description.js';
import { Modules } from '../graph/modules.js';
import { selected } from '../graph/selection.js';
import type { ParametersOf, Phase } from '../operator.js';
import { table } from '../tables.js';

export const pivot: Phase<ParametersOf<'pivot'>> = async (step, snapshot, workspace) => {
  const cube = await sparkCube(snapshot, workspace);
  const modules = await Modules.of(step, snapshot, workspace);
  const inScope = new Set(modules.scope.graphs);
  const members = [...findDimension(cube, step.dimension, 'dimension').coordinates]
    .flatMap((member, cell) => modulesOf(cube, cell).map((module) => [module, cube.term(member)]))
    .filter(([module]) => inScope.has(module));
  return {
    added: `SELECT /*+ BROADCAST(members) */ x AS s, ${text(step.property)} AS p, member AS o, g
      FROM ${await selected(step, {}, modules)}
      JOIN ${await table(['g', 'member'], members, workspace)} members USING (g)`,
    keepsGraphs: true,
  };
};
