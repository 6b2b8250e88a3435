/** How an analytic is told of weights, and what it says of bad ones on either back end. */
import { z } from 'zod';
import type { Term } from '../../rdf/term.js';
import { choice, iriParameter } from '../parameters/schemas.js';
import { wrongParameter } from '../refusal.js';

export const weightShape = {
  weight: iriParameter
    .optional()
    .describe("The property of an edge's annotation that holds its weight."),
  parallel: choice('function', ['sum', 'min', 'max'])
    .optional()
    .describe(
      'Makes one weight of several between the same two nodes. By default they are refused.',
    ),
  defaultWeight: z
    .number()
    .min(0, 'It must be 0 or more.')
    .optional()
    .describe('The weight of an edge that has none. By default such an edge is refused.'),
};

export type WeightParameters = z.output<z.ZodObject<typeof weightShape>>;

/** Up to this sum of all weights, no degree or distance of integers is rounded. */
export const LARGEST_WHOLE_SUM = 2 ** 52;
/** Up to this one, none is infinite. */
export const LARGEST_SUM = Number.MAX_VALUE / 2;

export const missingWeight = (edge: string, weight: Term) =>
  wrongParameter(
    'weight',
    `The edge ${edge} has no ${weight}. Give "defaultWeight", or leave such edges out with "properties" or a scope.`,
  );

export const badWeight = (edge: string, value: Term) =>
  wrongParameter(
    'weight',
    `A weight is a finite number of 0 or more, but the edge ${edge} has ${value}.`,
  );

export const repeatedWeight = (source: Term, target: Term) =>
  wrongParameter(
    'weight',
    `There are several weights from ${source} to ${target}. Give "parallel": "sum", "min" or "max".`,
  );

export const hugeWeights = () =>
  wrongParameter('weight', 'The weights add up to more than a double can hold.');
