import { TYPE } from '../../../olap/cube/vocabulary.js';
import { conditionsOf } from '../../../olap/graph/selection.js';
import { UNCONNECTED } from '../../../olap/network/messages.js';
import { LABEL } from '../../../olap/network/vocabulary.js';
import { rewrite } from '../../expressions/syntax.js';
import { isLiteralSql, isNodeSql } from '../../expressions/term-parts.js';
import { text, type Sql } from '../../sql/text.js';
import { generatedIri } from '../generated-iris.js';
import type { Merged } from '../graph/aggregates/context.js';
import { runAggregates } from '../graph/aggregates/run.js';
import { Modules } from '../graph/modules.js';
import { ofSelected } from '../graph/selection.js';
import { annotatedEdges, bareEdges, without } from '../network/annotations.js';
import { edgeTotals } from '../network/edge-totals.js';
import { Homes, identityOf } from '../network/sources.js';
import type { ParametersOf, Phase } from '../operator.js';
import { warnOf } from '../warnings.js';

const nodeFor = (value: Sql): Sql =>
  `IF(${isNodeSql(value)}, ${value}, ${generatedIri('value', [value])})`;

/** In a roll-up, it reads the cells as they were before the merge, and changes their targets. */
export const connect: Phase<ParametersOf<'connect'> & { merged?: Merged }> = async (
  step,
  snapshot,
  workspace,
  { warn },
) => {
  const { from, to, merged } = step;
  const modules = await Modules.of(step, snapshot, workspace);
  const read = merged ? await Modules.of({}, merged.source, workspace) : modules;
  const source = read.snapshot;
  const homes = await Homes.of(modules, merged);

  const isChosen = conditionsOf(step).length > 0;
  const others = [...source.predicates.keys()].filter((one) => one !== TYPE);
  const chosen = await workspace.materialize(
    `SELECT DISTINCT s, g FROM ${homes.place(await ofSelected(step, isChosen ? others : [from, to], read))}`,
  );
  const pairs = `(SELECT * FROM (
      SELECT s, g, o AS first, count(*) OVER (PARTITION BY s, o) > 1 AS is_repeated FROM ${source.quads([from])})
    JOIN (SELECT s, g, o AS second FROM ${source.quads([to])}) USING (s, g) SEMI JOIN ${chosen} USING (s, g))`;
  const edge = [nodeFor('first'), text(step.predicate), nodeFor('second')];
  const made = await workspace.materialize(`
    SELECT ${edge[0]} AS s, ${edge[1]} AS p, ${edge[2]} AS o, home, s AS node, g,
      ${identityOf('s', ...edge)} AS identity, first, second
    FROM ${homes.placeWithFacts(pairs)}`);
  const connected = `(SELECT node AS s, g FROM ${made})`;

  const annotated = await annotatedEdges([step.predicate], source, workspace);
  const going = `(SELECT * FROM ${connected} UNION ALL SELECT * FROM ${annotated.reifiers})`;
  const sources = [
    `SELECT * EXCEPT (first, second) FROM ${made}`,
    homes.ofAnnotations(without(annotated.annotations, going)),
    homes.ofBareEdges(without(bareEdges(annotated), going)),
  ];
  const added = [
    ...(await edgeTotals(sources, step.aggregates, { snapshot: source, workspace, warn })),
    `SELECT s, p, o, home AS g FROM ${made}`,
    `SELECT ${nodeFor('given')} AS s, ${text(LABEL)} AS p, ${rewrite('given', '(?s)^(.*").*', '$1')} AS o, home AS g
    FROM ${made} LATERAL VIEW explode(array(first, second)) AS given WHERE ${isLiteralSql('given')}`,
  ];
  await warnOf(UNCONNECTED, `SELECT s AS example FROM ${without(chosen, going)}`, workspace, warn);

  const atHome = (quads: Sql) => `SELECT s, p, o, home AS g FROM ${homes.place(quads)}`;
  const taken = `(SELECT * FROM ${source.quads(others)} SEMI JOIN ${connected} USING (s, g))`;
  const gone = `(SELECT s, p, o, g FROM ${taken}
    UNION ALL SELECT s, p, o, g FROM ${source.quads()} SEMI JOIN ${annotated.reifiers} USING (s, g))`;
  // In a merge, a triple stays if any source keeps it.
  const kept = `(SELECT * FROM ${source.quads()} ANTI JOIN ${gone} USING (s, p, o, g))`;
  const removed = [merged ? `(${atHome(gone)}) EXCEPT (${atHome(kept)})` : atHome(gone)];
  const change = await runAggregates(step, [], { modules, warn }, [
    { added, removed, changed: [atHome(taken)] },
  ]);
  return { ...change, isCheap: false };
};
