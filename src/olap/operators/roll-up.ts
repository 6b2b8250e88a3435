import { z } from 'zod';
import type { Term } from '../../rdf/term.js';
import type { Snapshot } from '../../store/snapshot.js';
import { isDefined } from '../definition/stored.js';
import {
  activeAggregates,
  checkAggregates,
  checkIntersection,
  predicateSizes,
  type PredicateSizes,
} from '../graph/aggregates/checks.js';
import { countSources } from '../graph/aggregates/count-sources.js';
import { distinctShape, rolledAggregatesShape } from '../graph/aggregates/parameters.js';
import type { Aggregate } from '../graph/aggregates/resolve.js';
import { scopeOf } from '../graph/scope.js';
import { afterMerge } from '../network/homes.js';
import { annotateSources } from '../network/weights.js';
import { defineOperator, type Operator, type Work } from '../operator.js';
import { object, unknownChoice } from '../parameters/schemas.js';
import { wrongParameter } from '../refusal.js';
import { summarize } from '../summary/summarize.js';
import { aggregate, aggregateStepShape, checkAggregateStep } from './aggregate.js';
import { connect, connectIndividuals, connectShape } from './connect.js';
import { groupByProperties, groupByPropertiesShape } from './group-by-properties.js';
import { merge, mergeCells, mergeShape } from './merge.js';
import { replaceByGrouping, replaceByGroupingShape } from './replace-by-grouping.js';

const ABSTRACTIONS = {
  'replace-by-grouping': replaceByGrouping,
  'group-by-properties': groupByProperties,
  aggregate,
  connect,
};

const abstraction = z.discriminatedUnion(
  'operator',
  [
    object({
      operator: z.literal('replace-by-grouping'),
      ...replaceByGroupingShape,
      ...rolledAggregatesShape,
    }),
    object({
      operator: z.literal('group-by-properties'),
      ...groupByPropertiesShape,
      ...rolledAggregatesShape,
    }),
    object({
      operator: z.literal('aggregate'),
      ...aggregateStepShape,
      ...rolledAggregatesShape,
    }).superRefine(checkAggregateStep),
    object({ operator: z.literal('connect'), ...connectShape }),
  ],
  {
    error: ({ code, input }) =>
      code === 'invalid_union'
        ? unknownChoice(
            'abstraction',
            (input as { operator?: unknown }).operator,
            Object.keys(ABSTRACTIONS),
          )
        : undefined,
  },
);

const parameters = object({
  ...mergeShape,
  abstraction: abstraction
    .optional()
    .describe(
      "The step to run after the merge, without a scope. Without it, a defined cube's facts are replaced by their measures.",
    ),
  ...distinctShape,
});

type Parameters = z.output<typeof parameters>;

export const rollUp = defineOperator({
  summary: 'Merges cells up to some levels, then abstracts the cells at those levels.',
  parameters,
  check,
  passes: [{ derive: mergeAndCount }, { derive: abstract }],
});

function check(step: Parameters, snapshot: Snapshot): void {
  merge.check(step, snapshot);
  const { abstraction } = step;
  const connects = abstraction?.operator === 'connect';
  const countsEdges = connects || (abstraction && 'weights' in abstraction && abstraction.weights);
  if (countsEdges && step.method === 'intersection')
    throw wrongParameter('method', 'Edges are counted over a union. Run "merge" first instead.');
  if (connects && step.distinct) {
    const problem =
      'Each source cell is connected by itself. Run "merge" and then "connect" instead.';
    throw wrongParameter('distinct', problem);
  }
  if (abstraction) return connects ? undefined : checkAggregates(abstraction, snapshot);
  if (!isDefined(snapshot)) {
    throw wrongParameter('abstraction', 'It is required, unless the cube has a definition.');
  }
  if (step.distinct) throw wrongParameter('distinct', 'It has no effect without "abstraction".');
  if (step.method === 'intersection') {
    throw wrongParameter(
      'method',
      'An intersection of cells would drop their facts, and leave nothing to measure.',
    );
  }
}

/** The step that follows the merge. */
export function secondHalf({ abstraction, levels, distinct }: Parameters) {
  if (!abstraction) return undefined;
  return { distinct, ...abstraction, levels, isRollUp: true };
}

/** Those of the abstraction that can have an effect. `cube` needs only the meta graphs. */
export function aggregatesOf(step: Parameters, cube: Snapshot, sizes: PredicateSizes): Aggregate[] {
  const second = secondHalf(step);
  if (!second || second.operator === 'connect') return [];
  const { aggregates } = activeAggregates(second, cube, sizes);
  if (step.method === 'intersection') checkIntersection(aggregates, sizes);
  return aggregates;
}

/** The properties whose equal values the aggregates take care of. */
export const propertiesOf = (aggregates: Aggregate[]): Term[] =>
  aggregates.flatMap(({ property, result }) => (property ? [property, result] : [result]));

/** The properties that `connect` reads in each source cell. */
export function connectedValues({ abstraction }: Parameters): Term[] {
  if (abstraction?.operator !== 'connect') return [];
  const { from, to, aggregates = [] } = abstraction;
  return [from, to, ...aggregates.map(({ property }) => property)];
}

function mergeAndCount(step: Parameters, work: Work): void {
  const aggregates = aggregatesOf(step, work.snapshot, predicateSizes(work.snapshot));
  const second = secondHalf(step);
  const merged = mergeCells(step, work, [...propertiesOf(aggregates), ...connectedValues(step)]);
  countSources(aggregates, { ...merged, isIntersection: step.method === 'intersection' }, work);
  if (!second || second.operator === 'aggregate' || work.part !== 0) return;
  const homes = () => afterMerge(work.snapshot, scopeOf(work.snapshot, second), merged);
  // An individual's ends and values belong together only as long as the cells are apart.
  if (second.operator === 'connect') connectIndividuals(second, homes(), work);
  else if (second.weights && !second.distinct) annotateSources(second, homes(), work);
}

function abstract(step: Parameters, work: Work): void {
  const second = secondHalf(step);
  if (!second) return work.part === 0 ? summarize(work) : undefined;
  if (second.operator === 'connect') return;
  const { passes }: Operator = ABSTRACTIONS[second.operator];
  passes[0].derive(second, work);
}
