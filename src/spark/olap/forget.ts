import type { Cube } from '../../olap/cube/cube.js';
import { META_GRAPHS } from '../../olap/cube/vocabulary.js';
import { gather } from '../../runtime/memory/buffers.js';
import type { Term } from '../../rdf/term.js';
import type { GraphChange } from '../warehouse/graph-change.js';
import type { Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import { modulesOf } from './description.js';
import { table, termSet } from './tables.js';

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

/** The meta graphs without the quads that meet a condition, and with those of a SELECT. */
export const editedMeta = (removedIf: Sql, added?: Sql): GraphChange['edited'] => ({
  graphs: META_GRAPHS,
  edit: (quads) =>
    `SELECT * FROM (${quads}) WHERE NOT (${removedIf})${added ? ` UNION ALL ${added}` : ''}`,
});

/** Moves by which these graphs go. */
export async function dropping(graphs: Term[], workspace: Workspace): Promise<Sql> {
  const rows = [...new Set(graphs)].map((graph) => [graph]);
  return `(SELECT source, string(NULL) AS target FROM ${await table(['source'], rows, workspace)})`;
}
