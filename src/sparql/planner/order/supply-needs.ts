/** Sees to it that the variables which a magic predicate needs are bound before its turn. */
import type { Pattern, Variable } from '../../algebra/algebra.js';
import { searchVariables } from '../../algebra/text-predicates.js';
import { certainVariables, possibleVariables } from '../../algebra/variables.js';
import { variablesOf, type Conjunction } from '../conjunction.js';
import type { Pipeline } from '../pipeline.js';
import { withCounts } from '../estimates/value-counts.js';

/** The order of a join counts only on what is certain. So a BIND or an OPTIONAL that gives a need is planned here, first. */
export function supplyNeeds(needs: Variable[], conjunction: Conjunction, pipeline: Pipeline): void {
  for (const variable of needs) {
    const isCertain =
      pipeline.estimate.distinct.has(variable) ||
      conjunction.quads.some((quad) => variablesOf(quad).includes(variable)) ||
      conjunction.others.some((other) => certainVariables(other).has(variable));
    if (isCertain) continue;
    const suppliers = conjunction.others.filter((other) => possibleVariables(other).has(variable));
    conjunction.others = conjunction.others.filter((other) => !suppliers.includes(other));
    for (const supplier of suppliers) pipeline.plan(supplier);
    const { rows, distinct } = pipeline.estimate;
    if (pipeline.mayBind(variable))
      pipeline.estimate = { rows, distinct: withCounts(distinct, [[variable, rows]]) };
  }
}

/** Whether a nested group searches for what the rest of the join binds. */
export function awaitsNeeds(nested: Pattern, { quads, others }: Conjunction): boolean {
  return [...searchVariables(nested)].some(
    (variable) =>
      quads.some((quad) => variablesOf(quad).includes(variable)) ||
      others.some(
        (other) => possibleVariables(other).has(variable) && !searchVariables(other).has(variable),
      ),
  );
}
