/**
 * The aggregates on edges, on either back end. Each result has states beside it, from which a later step
 * computes it anew. Users store those, so the recipe is fixed. The property is
 * `urn:quadcube:state:FUNCTION:RESULT:SOURCE`, with both IRIs percent-encoded, so a later step can tell what
 * to carry on. The value is that of `stored-partials.ts`. Its origin is `OWN`, or else a hash of something
 * that other modules count too, and then equal values count once.
 */
import { z } from 'zod';
import { iri, iriValue, type Term } from '../../rdf/term.js';
import { QC } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { FUNCTIONS, type MeasureFunction } from '../definition/schema.js';
import type { PredicateSizes } from '../graph/aggregates/checks.js';
import { aggregatedAgain } from '../graph/aggregates/messages.js';
import { choice, iriParameter, object } from '../parameters/schemas.js';
import { wrongParameter } from '../refusal.js';
import { COUNT } from './vocabulary.js';

export const OWN = '0';
const START = `<${QC}state:`;

export const edgeAggregatesParameter = z
  .array(
    object({
      property: iriParameter.describe('The property whose values become one for each edge.'),
      function: choice('function', FUNCTIONS).describe('Computes the one.'),
      as: iriParameter.optional().describe('The property of the result. By default, the same.'),
    }),
  )
  .superRefine((all, context) => {
    const results = [COUNT, ...all.map(({ as, property }) => as ?? property)];
    if (new Set(results).size < results.length)
      context.addIssue(`Each result needs a property of its own, other than ${COUNT}. Give "as".`);
  })
  .optional();

export type GivenAggregates = z.output<typeof edgeAggregatesParameter>;

export interface EdgeAggregate {
  function: MeasureFunction;
  /** Undefined for the count of the edges themselves. */
  property?: Term;
  result: Term;
  states: Term;
  /** Whether the step names it. The others are carried on from earlier steps. */
  isGiven?: boolean;
}

function edgeAggregate(name: MeasureFunction, result: Term, property?: Term): EdgeAggregate {
  const parts = [result, property].map((term) => (term ? encodeURIComponent(iriValue(term)) : ''));
  return { function: name, property, result, states: `${START}${name}:${parts.join(':')}>` };
}

export const EDGE_COUNT = edgeAggregate('count', COUNT);

/** The aggregate whose states have this property, if there is one. */
function aggregateKeptBy(states: Term): EdgeAggregate[] {
  if (!states.startsWith(START)) return [];
  const [start, ...parts] = states.slice(START.length, -1).split(':');
  const name = FUNCTIONS.find((known) => known === start);
  if (!name || parts.length !== 2 || parts.includes('')) return [];
  try {
    const [result, property] = parts.map((part) => iri(decodeURIComponent(part)));
    return [edgeAggregate(name, result, property)];
  } catch {
    return [];
  }
}

/** The count, those that earlier steps left states of, and those that the step adds. */
export function edgeAggregates(
  given: GivenAggregates = [],
  sizes: PredicateSizes,
  warn: (warning: Warning) => void,
): EdgeAggregate[] {
  const earlier = [...sizes.keys()].sort().flatMap(aggregateKeptBy);
  const all = [EDGE_COUNT, ...earlier];
  for (const { function: name, property, as = property } of given) {
    const alike = earlier.filter((one) => one.function === name);
    if (alike.some((one) => one.result === as && [as, one.property].includes(property))) continue;
    if (!['sum', 'min', 'max'].includes(name) && alike.some(({ result }) => result === property))
      warn({ ...aggregatedAgain(name, property), count: 1, example: property });
    all.push({ ...edgeAggregate(name, as, property), isGiven: true });
  }
  for (const one of all) {
    const first = all.find(({ result }) => result === one.result)!;
    if (first === one) continue;
    const problem = `${one.result} already holds the "${first.function}" of ${first.property} on edges.`;
    throw wrongParameter('aggregates', `${problem} Give "as" a new property.`);
  }
  return all;
}
