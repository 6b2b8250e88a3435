/** What becomes an edge, as relations `(s, p, o, home, node, g, identity)`: see `olap/network/edge-totals.ts`. */
import { TYPE } from '../../../olap/cube/vocabulary.js';
import { isDefined } from '../../../olap/definition/stored.js';
import { NO_STRING } from '../../expressions/syntax.js';
import { text, type Sql } from '../../sql/text.js';
import { DEFAULT_GRAPH, type SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';
import { descriptionOf } from '../description.js';
import { generatedIri } from '../generated-iris.js';
import { withFacts, type Merged } from '../graph/aggregates/context.js';
import type { Modules } from '../graph/modules.js';
import { scopeOf } from '../scope.js';

export const reifierOf = (module: Sql): Sql =>
  generatedIri('edge', ['s', 'p', 'o', `nullif(${module}, ${text(DEFAULT_GRAPH)})`]);

export const nameOf = (...terms: Sql[]): Sql => `concat_ws(' ', ${terms.join(', ')})`;

/** Where the rows of a graph `g` end up: in that graph if it is in scope, or in the targets of a merge. */
export class Homes {
  private constructor(
    private readonly modules: Modules,
    private readonly merged: Merged | undefined,
    private readonly typed: Sql | undefined,
  ) {}

  /** With `merged`, the rows are those before the merge. */
  static async of(modules: Modules, merged?: Merged): Promise<Homes> {
    const typed = await typedSubjects(merged?.source ?? modules.snapshot, modules.workspace);
    return new Homes(modules, merged, typed);
  }

  /** The relation with `home`, and `is_spread`: whether there are several. */
  place(relation: Sql): Sql {
    const staying = `SELECT *, g AS home, false AS is_spread FROM ${relation} WHERE ${this.modules.scope.condition}`;
    if (!this.merged) return `(${staying})`;
    return `(${staying} UNION ALL SELECT /*+ BROADCAST(moves) */ placed.*, target, int(targets) > 1
      FROM ${relation} placed JOIN ${this.merged.moves} moves ON g = source)`;
  }

  /** Also with `is_fact`, which is said of `s`. */
  placeWithFacts(relation: Sql): Sql {
    return withFacts(this.place(relation), { modules: this.modules, typed: this.typed, warn() {} });
  }

  ofAnnotations(annotations: Sql): Sql {
    const identity = `IF(is_repeated OR is_spread, ${nameOf('node', 's', 'p', 'o')}, NULL)`;
    return `SELECT s, p, o, home, node, g, ${identity} AS identity FROM ${this.place(annotations)}`;
  }

  ofBareEdges(edges: Sql): Sql {
    return `SELECT s, p, o, home, ${NO_STRING} AS node, g, ${identityOf('s', 'p', 'o')} AS identity
      FROM ${this.placeWithFacts(edges)}`;
  }
}

/** A defined cube's fact is the same in all its cells. Anything else is its cell's own. */
export const identityOf = (...terms: Sql[]): Sql =>
  `CASE WHEN is_fact AND (is_repeated OR is_spread) THEN ${nameOf(...terms)}
    WHEN is_spread THEN ${nameOf(...terms, 'g')} END`;

async function typedSubjects(snapshot: SparkSnapshot, workspace: Workspace) {
  if (!isDefined(await descriptionOf(snapshot, workspace))) return undefined;
  const { condition } = await scopeOf({}, snapshot, workspace);
  return `(SELECT DISTINCT s AS x FROM ${snapshot.quads([TYPE])} WHERE ${condition})`;
}
