/** Aggregates as users write them. */
import { z } from 'zod';
import { FUNCTIONS } from '../../definition/schema.js';
import { INDIVIDUALS } from '../../network/vocabulary.js';
import { choice, iriParameter, object } from '../../parameters/schemas.js';

export const aggregateShape = {
  property: iriParameter.optional().describe('The property whose values become one.'),
  function: choice('function', FUNCTIONS)
    .optional()
    .describe('Computes the one. Without a property, "count" counts the individuals of a group.'),
  measure: z
    .string()
    .optional()
    .describe("A measure of the cube's definition, in place of a property and a function."),
  as: iriParameter.optional().describe('A new property for the result.'),
};

export const distinctShape = {
  distinct: z
    .boolean()
    .optional()
    .describe('Whether a triple that several source cells state counts once. By default, not.'),
};

export type AggregateParameters = z.output<z.ZodObject<typeof aggregateShape>> & {
  distinct?: boolean;
};

/** What an abstraction says of its aggregates. That of `aggregate` may be one itself. */
export interface AggregatingStep extends AggregateParameters {
  aggregates?: AggregateParameters[];
  /** Only triples of these predicates are rewritten. */
  properties?: string[];
  groupingProperty?: string;
  groupingPredicate?: string;
  /** If it is set, a group's individuals are counted too. */
  weights?: unknown;
  /** Whether it is the second half of a roll-up. */
  isRollUp?: boolean;
}

/** The predicate that leads to groups, in a step where they take the place of individuals. */
export const groupLink = (step: AggregatingStep): string | undefined =>
  step.groupingProperty ?? step.groupingPredicate;

export function givenAggregates(step: AggregatingStep): AggregateParameters[] {
  const given = step.aggregates ?? (step.function || step.measure !== undefined ? [step] : []);
  return step.weights ? [...given, { function: 'count', as: INDIVIDUALS }] : given;
}

export function checkAggregate(given: AggregateParameters, context: z.RefinementCtx): void {
  const refuse = (key: string, message: string) =>
    context.addIssue({ code: 'custom', path: [key], message });
  if (given.measure !== undefined) {
    const other = (['property', 'function'] as const).find((key) => given[key] !== undefined);
    if (other) refuse(other, 'It cannot be given with "measure".');
  } else if (!given.property && given.function !== 'count') {
    refuse('property', 'It is required.');
  } else if (!given.function) {
    refuse('function', 'It is required.');
  } else if (!given.property && !given.as) {
    refuse('as', 'It is required for a "count" without "property".');
  }
}

function checkResults(all: AggregateParameters[], context: z.RefinementCtx): void {
  const results = all.map((one) => one.as ?? one.property ?? `measure ${one.measure}`);
  if (new Set(results).size < all.length) {
    context.addIssue('A property can be aggregated only once, unless each has its own "as".');
  }
  const isRead = (term?: string) => term && all.some(({ property }) => property === term);
  const clash = all.findIndex(({ as, property }) => as !== property && isRead(as));
  if (clash < 0) return;
  const message = 'Another aggregate reads this property.';
  context.addIssue({ code: 'custom', path: [clash, 'as'], message });
}

const listOf = (one: z.ZodType<AggregateParameters, AggregateInput>) =>
  z
    .array(one)
    .superRefine(checkResults)
    .optional()
    .describe('Values that become one, before equal triples collapse.');

type AggregateInput = z.input<z.ZodObject<typeof aggregateShape & typeof distinctShape>>;

export const aggregatesShape = {
  aggregates: listOf(object(aggregateShape).superRefine(checkAggregate)),
};

/** In a roll-up, which alone has source cells to tell apart. */
export const rolledAggregatesShape = {
  aggregates: listOf(object({ ...aggregateShape, ...distinctShape }).superRefine(checkAggregate)),
  ...distinctShape,
};
