/** The `weights` of the two grouping abstractions: see `olap/network/weights.ts`. */
import { EDGE_COUNT } from '../../../olap/network/edge-aggregates.js';
import { REPEATED_EDGES, WEIGHTS_LEFT_BEHIND } from '../../../olap/network/messages.js';
import { aggregatesOnEdges, isWeighed, type WeighingStep } from '../../../olap/network/weights.js';
import { NO_STRING } from '../../expressions/syntax.js';
import type { Sql } from '../../sql/text.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Merged } from '../graph/aggregates/context.js';
import type { Modules } from '../graph/modules.js';
import type { StepRun } from '../operator.js';
import { unionAll } from '../tables.js';
import { warnOf } from '../warnings.js';
import { annotatedEdges, bareEdges, without, type Annotated } from './annotations.js';
import { edgeTotals } from './edge-totals.js';
import { Homes, nameOf, reifierOf } from './sources.js';

type Step = WeighingStep & { merged?: Merged };

export interface Weighed {
  /** A view of distinct rows `(x, g, replacement)`. */
  groups: string;
  /** With weights: a relation `(s, g)` of the old annotations' nodes, and the change from those to the new. */
  weights?: { reifiers: Sql; added: Sql[]; removed: Sql };
}

/** `fitting` selects `(x, g, replacement)`. */
export async function weighEdges(
  step: Step,
  fitting: Sql,
  modules: Modules,
  { warn }: StepRun,
): Promise<Weighed> {
  const { snapshot, workspace } = modules;
  if (!step.weights) {
    const groups = await workspace.materialize(fitting);
    if (step.weights === undefined && snapshot.predicates.has(EDGE_COUNT.states))
      await warnOfWeightsLeft(step, groups, modules, warn);
    return { groups };
  }
  const annotated = await edgesOf(step, snapshot, modules);
  const { annotations, reifiers } = annotated;
  const groups = await workspace.materialize(
    `SELECT x, g, replacement FROM ${without(`(SELECT *, x AS s FROM (${fitting}))`, reifiers)}`,
  );
  const homes = await Homes.of(modules);
  const counted = step.merged && !step.distinct && (await countedSources(step, modules, warn));
  const bare = counted
    ? `(SELECT * FROM ${bareEdges(annotated)} ANTI JOIN ${counted} USING (s, p, o, g))`
    : bareEdges(annotated);
  const sources = [homes.ofAnnotations(annotations), homes.ofBareEdges(bare)];
  if (counted) sources.push(`SELECT * FROM ${counted}`);
  const rewritten = `SELECT coalesce(new_s, s) AS s, p, coalesce(new_o, o) AS o, home, node, g, identity
    FROM ${withGroups(without(`(${unionAll(sources)})`, reifiers), groups)}`;
  const added = await edgeTotals([rewritten], aggregatesOnEdges(step), {
    snapshot,
    workspace,
    warn,
  });
  const removed = `SELECT s, p, o, g FROM ${modules.quads()} SEMI JOIN ${reifiers} USING (s, g)`;
  return { groups, weights: { added, removed, reifiers } };
}

function edgesOf(step: Step, snapshot: SparkSnapshot, { workspace }: Modules): Promise<Annotated> {
  const predicates = [...snapshot.predicates.keys()].filter((one) => isWeighed(step, one));
  return annotatedEdges(predicates, snapshot, workspace);
}

const withGroups = (edges: Sql, groups: string): Sql =>
  `${edges} LEFT JOIN (SELECT x AS s, g, replacement AS new_s FROM ${groups}) USING (s, g)
    LEFT JOIN (SELECT x AS o, g, replacement AS new_o FROM ${groups}) USING (o, g)`;

/** A view of sources: the bare edges that a roll-up's merge may have made one, once for each cell. */
async function countedSources(
  step: Step,
  modules: Modules,
  warn: StepRun['warn'],
): Promise<string> {
  const { workspace } = modules;
  const homes = await Homes.of(modules, step.merged);
  const bare = bareEdges(await edgesOf(step, step.merged!.source, modules));
  const identity = `IF(is_spread, ${nameOf(reifierOf('g'), 's', 'p', 'o')}, NULL)`;
  const counted = await workspace.materialize(`
    SELECT s, p, o, home, ${NO_STRING} AS node, home AS g, ${identity} AS identity
    FROM ${homes.placeWithFacts(bare)} WHERE NOT is_fact AND (is_repeated OR is_spread)`);
  const repeats = `SELECT ${nameOf('s', 'p', 'o')} AS example
    FROM (SELECT *, row_number() OVER (PARTITION BY s, p, o, g ORDER BY s) AS place FROM ${counted}) WHERE place > 1`;
  if (step.distinct === undefined) await warnOf(REPEATED_EDGES, repeats, workspace, warn);
  return counted;
}

async function warnOfWeightsLeft(
  step: Step,
  groups: string,
  modules: Modules,
  warn: StepRun['warn'],
): Promise<void> {
  const { snapshot, workspace } = modules;
  const { annotations } = await edgesOf(step, snapshot, modules);
  const counts = `(SELECT s AS node, g FROM ${modules.quads([EDGE_COUNT.states])})`;
  const counted = `(SELECT * FROM ${annotations} SEMI JOIN ${counts} USING (node, g))`;
  const left = `SELECT DISTINCT ${nameOf('s', 'p', 'o')} AS example, node, g
    FROM ${withGroups(counted, groups)} WHERE coalesce(new_s, new_o) IS NOT NULL`;
  await warnOf(WEIGHTS_LEFT_BEHIND, left, workspace, warn);
}
