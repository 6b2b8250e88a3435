/** The graphs that a step works on. */
import { META_GRAPHS } from '../../olap/cube/vocabulary.js';
import { cellsInScope, type ScopeParameters } from '../../olap/graph/scope.js';
import type { Term } from '../../rdf/term.js';
import { list, type Sql } from '../sql/text.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { sparkCube } from './description.js';
import { termSet } from './tables.js';

export interface Scope {
  /** Undefined for all but the meta graphs. */
  graphs?: Term[];
  /** On the column `g`. */
  condition: Sql;
}

const OTHER_THAN_META = `g NOT IN ${list(META_GRAPHS)}`;

/** Of an operator on graphs: by default the modules of all cells, if there are any. */
export async function scopeOf(
  step: ScopeParameters,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Scope> {
  let { graphs } = step;
  if (!graphs) {
    const cube = await sparkCube(snapshot, workspace);
    const cells = cellsInScope(cube, step);
    graphs = cells && Array.from(cells, (cell) => cube.asserted.term(cell));
  }
  return {
    graphs,
    condition: graphs ? `g IN ${await termSet(graphs, workspace)}` : OTHER_THAN_META,
  };
}

/** Of an analytic, as a condition on `g`: by default all but the meta graphs, cube or not. */
export async function scopeCondition(
  step: ScopeParameters,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Sql> {
  const isGiven = step.cells ?? step.levels ?? step.graphs;
  return isGiven ? (await scopeOf(step, snapshot, workspace)).condition : OTHER_THAN_META;
}
