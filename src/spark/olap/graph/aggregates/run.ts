/** Runs the aggregates of an abstraction. */
import { ckr, TYPE } from '../../../../olap/cube/vocabulary.js';
import { isDefined } from '../../../../olap/definition/stored.js';
import { activeAggregates } from '../../../../olap/graph/aggregates/checks.js';
import type { AggregatingStep } from '../../../../olap/graph/aggregates/parameters.js';
import { countsIndividuals, type Aggregate } from '../../../../olap/graph/aggregates/resolve.js';
import { PARTIAL_START } from '../../../../olap/graph/aggregates/stored-partials.js';
import { reachesFacts } from '../../../../olap/graph/grouped.js';
import type { ScopeParameters } from '../../../../olap/graph/scope.js';
import { iri } from '../../../../rdf/term.js';
import { qc } from '../../../../rdf/vocabulary.js';
import { text, type Sql } from '../../../sql/text.js';
import type { Change } from '../../../warehouse/change.js';
import { descriptionOf } from '../../description.js';
import type { StepRun } from '../../operator.js';
import { scopeOf } from '../../scope.js';
import { unionAll } from '../../tables.js';
import type { Modules } from '../modules.js';
import type { Aggregating, Merged } from './context.js';
import { countIndividuals } from './individuals.js';
import { aggregateValues, type Aggregated } from './results.js';

export type Abstraction = AggregatingStep & ScopeParameters & { merged?: Merged };

export const isPartialSql = (predicate: Sql): Sql =>
  `startswith(${predicate}, ${text(PARTIAL_START)})`;

/** Those that can have an effect. It warns of the others. */
export async function aggregatesOf(
  step: Abstraction,
  { snapshot, workspace }: Modules,
  run: StepRun,
): Promise<Aggregate[]> {
  const description = await descriptionOf(snapshot, workspace);
  const { aggregates, warnings } = activeAggregates(step, description, snapshot.predicates);
  for (const warning of warnings) run.warn(warning);
  return aggregates;
}

/** The change that the aggregates make, with that of the `rest` of the abstraction. */
export async function runAggregates(
  step: Abstraction,
  aggregates: Aggregate[],
  given: Omit<Aggregating, 'typed' | 'merged'>,
  rest: Aggregated[] = [],
): Promise<Change> {
  const { snapshot, workspace } = given.modules;
  const description = await descriptionOf(snapshot, workspace);
  const context: Aggregating = { ...given, merged: step.merged };
  if (aggregates.length > 0 && isDefined(description)) {
    const { condition } = await scopeOf({}, snapshot, workspace);
    context.typed = `(SELECT DISTINCT s AS x FROM ${snapshot.quads([TYPE])} WHERE ${condition})`;
  }
  const all = [...rest];
  for (const aggregate of aggregates)
    all.push(
      await (countsIndividuals(aggregate) ? countIndividuals : aggregateValues)(aggregate, context),
    );

  const [added, removed, changed] = (['added', 'removed', 'changed'] as const).map((key) =>
    all.flatMap((one) => one[key]),
  );
  if (changed.length > 0 && reachesFacts(step, description)) {
    const [cube, grouped, graph] = [iri(qc.cube), iri(qc.grouped), ckr.global].map(text);
    added.push(`SELECT DISTINCT ${cube} AS s, ${grouped} AS p, changed.p AS o, ${graph} AS g
      FROM (${unionAll(changed)}) changed WHERE NOT ${isPartialSql('changed.p')}`);
  }
  if (added.length === 0) return {};
  return {
    added: unionAll(added),
    removed: unionAll(removed),
    // A lone value has no deviation, so its module may be left empty.
    keepsGraphs: aggregates.every(({ function: name }) => name !== 'stddev'),
    isCheap: aggregates.every(({ partials }) => !partials),
  };
}
