import type { Cube } from '../../olap/cube/cube.js';
import { META_GRAPHS } from '../../olap/cube/vocabulary.js';
import { gather } from '../../runtime/memory/buffers.js';
import { list, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import { modulesOf } from './description.js';
import { termSet } from './tables.js';

/** A condition on quads: they are in these cells' modules, or say something of cell, module or member. */
export async function forgotten(
  cube: Cube,
  cells: Uint32Array,
  members: Uint32Array,
  workspace: Workspace,
): Promise<Sql> {
  const modules = [...cells].flatMap((cell) => modulesOf(cube, cell));
  const names = [...gather(cube.cells, cells), ...members].map(cube.term);
  const gone = await termSet([...modules, ...names], workspace);
  return `g IN ${await termSet(modules, workspace)}
    OR g IN ${list(META_GRAPHS)} AND (s IN ${gone} OR o IN ${gone})`;
}
