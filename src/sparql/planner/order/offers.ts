/** Asks the access paths how the triple patterns of a join can be matched. */
import type { Offer } from '../../access/access-path.js';
import { ACCESS_PATHS } from '../../access/access-paths.js';
import { extractTripleTerms } from '../../access/triple-terms.js';
import type { Expression, Operand, Variable } from '../../algebra/algebra.js';
import { expressionVariables } from '../../algebra/variables.js';
import { variablesOf, type Conjunction, type QuadPattern } from '../conjunction.js';
import type { Joinable } from './join-order.js';
import type { Pipeline } from '../pipeline.js';
import type { Planning } from '../planning.js';

type Offered = Joinable & { offers: Offer[]; quad?: QuadPattern };

/** The cost, in `Planning.spend`, of showing a filter to all paths. */
const LOOKS_PER_FILTER = 20;

function offered(offers: Offer[], positions?: Operand[], quad?: QuadPattern): Offered {
  const [{ estimate, variables }] = offers;
  // What a path has claimed goes first, like VALUES: few of the other patterns' solutions would pass it.
  return { offers, estimate, variables, positions, fixedCost: 0, isData: !positions, quad };
}

/** Takes out of the conjunction the triple terms with variables, and the patterns that a path claims. */
export function claimPatterns(conjunction: Conjunction, planning: Planning): Offered[] {
  const claimed = extractTripleTerms(conjunction, planning).map(({ offer, positions }) =>
    offered([offer], positions),
  );
  for (const path of ACCESS_PATHS) {
    for (const { patterns, offer } of path.claim?.(conjunction.quads, planning) ?? []) {
      conjunction.quads = conjunction.quads.filter((quad) => !patterns.includes(quad));
      claimed.push(offered([offer]));
    }
  }
  return claimed;
}

/** Each pattern's paths see only the filters that read one of its variables. */
export function offersFor(quads: QuadPattern[], { pending, planning }: Pipeline): Offered[] {
  const readers = new Map<Variable, Expression[]>();
  planning.spend(pending.length);
  for (const { late, expression } of pending) {
    for (const variable of late ? [] : expressionVariables(expression)) {
      if (!readers.has(variable)) readers.set(variable, []);
      readers.get(variable)!.push(expression);
    }
  }
  return quads.map((quad) => {
    const filters =
      readers.size > 0 ? [...new Set(variablesOf(quad).flatMap((v) => readers.get(v) ?? []))] : [];
    planning.spend(LOOKS_PER_FILTER * filters.length);
    const offers: Offer[] = [];
    for (const path of ACCESS_PATHS)
      if (path.offer) offers.push(...path.offer(quad, filters, planning).filter(bindsItsFilters));
    return offered(offers, [quad.subject, quad.predicate, quad.object], quad);
  });
}

/** A filter that reads any other variable could not be decided at the offer's step. */
function bindsItsFilters({ filters, needs, variables }: Offer): boolean {
  return filters.every((filter) =>
    [...expressionVariables(filter)].every((one) => needs.includes(one) || variables.includes(one)),
  );
}
