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
import { defineOperator, type Operator, type Work } from '../operator.js';
import { object, unknownChoice } from '../parameters/schemas.js';
import { wrongParameter } from '../refusal.js';
import { summarize } from '../summary/summarize.js';
import { aggregate, aggregateStepShape, checkAggregateStep } from './aggregate.js';
import { groupByProperties, groupByPropertiesShape } from './group-by-properties.js';
import { merge, mergeCells, mergeShape } from './merge.js';
import { replaceByGrouping, replaceByGroupingShape } from './replace-by-grouping.js';

const ABSTRACTIONS = {
  'replace-by-grouping': replaceByGrouping,
  'group-by-properties': groupByProperties,
  aggregate,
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
  if (step.abstraction) return checkAggregates(step.abstraction, snapshot);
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
  if (!second) return [];
  const { aggregates } = activeAggregates(second, cube, sizes);
  if (step.method === 'intersection') checkIntersection(aggregates, sizes);
  return aggregates;
}

/** The properties whose equal values the aggregates take care of. */
export const propertiesOf = (aggregates: Aggregate[]): Term[] =>
  aggregates.flatMap(({ property, result }) => (property ? [property, result] : [result]));

function mergeAndCount(step: Parameters, work: Work): void {
  const aggregates = aggregatesOf(step, work.snapshot, predicateSizes(work.snapshot));
  const merged = mergeCells(step, work, propertiesOf(aggregates));
  countSources(aggregates, { ...merged, isIntersection: step.method === 'intersection' }, work);
}

function abstract(step: Parameters, work: Work): void {
  const second = secondHalf(step);
  if (!second) return work.part === 0 ? summarize(work) : undefined;
  const { passes }: Operator = ABSTRACTIONS[second.operator];
  passes[0].derive(second, work);
}
