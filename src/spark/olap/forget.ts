import type { Cube } from '../../olap/cube/cube.js';
import { gather } from '../../runtime/memory/buffers.js';
import type { Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import { modulesOf } from './description.js';
import { termSet } from './tables.js';

/** A condition on the quads of the meta graphs: they say something of these cells, their modules or these members. */
export async function mentioning(
  cube: Cube,
  cells: Uint32Array,
  members: Uint32Array,
  workspace: Workspace,
): Promise<Sql> {
  const modules = [...cells].flatMap((cell) => modulesOf(cube, cell));
  const names = [...gather(cube.cells, cells), ...members].map(cube.term);
  const gone = await termSet([...modules, ...names], workspace);
  return `s IN ${gone} OR o IN ${gone}`;
}
