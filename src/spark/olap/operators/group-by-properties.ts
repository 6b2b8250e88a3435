import { inHashOrder, startOf } from '../../../olap/generated-iris.js';
import { text } from '../../sql/text.js';
import { generatedIri } from '../generated-iris.js';
import { aggregatesOf, type Abstraction } from '../graph/aggregates/run.js';
import { Modules } from '../graph/modules.js';
import { replaceByGroups } from '../graph/replace-by-groups.js';
import { selected } from '../graph/selection.js';
import { weighEdges } from '../network/weights.js';
import type { ParametersOf, Phase } from '../operator.js';
import { unionAll } from '../tables.js';

export const groupByProperties: Phase<ParametersOf<'group-by-properties'> & Abstraction> = async (
  step,
  snapshot,
  workspace,
  run,
) => {
  const modules = await Modules.of(step, snapshot, workspace);
  const properties = inHashOrder(step.groupingProperties);
  const values = properties.map((property) => ({ property }));
  const group = generatedIri(
    'group',
    properties.flatMap((property, i) => [text(property), `value${i}`]),
  );
  const fitting = `SELECT x, g, ${group} AS replacement FROM ${await selected(step, { values }, modules)}`;
  // An earlier roll-up's group has all its individuals' values, and so may fit other groups too.
  const others = `SELECT x, g, replacement FROM (
    SELECT *, bool_or(x = replacement) OVER (PARTITION BY x, g) AS is_own FROM (${fitting})) WHERE NOT is_own`;
  const { groups, weights } = await weighEdges(step, step.merged ? others : fitting, modules, run);

  const links = `SELECT x AS s, ${text(step.groupingPredicate)} AS p, replacement AS o, g FROM ${groups}`;
  const aggregates = await aggregatesOf(step, modules, run);
  const read = aggregates.flatMap(({ property, result }) => [property ?? result, result]);
  const earlierGroups =
    step.merged &&
    `(SELECT DISTINCT s AS x FROM ${modules.quads(read)} WHERE startswith(s, ${text(startOf('group'))}))`;
  const change = await replaceByGroups(step, aggregates, {
    modules,
    groups,
    weights,
    earlierGroups,
    warn: run.warn,
  });
  const added = change.added ? unionAll([change.added, links]) : links;
  return { ...change, added, keepsGraphs: true };
};
