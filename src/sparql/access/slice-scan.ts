import { isVariable } from '../algebra/algebra.js';
import { variablesOf, type QuadPattern } from '../planner/conjunction.js';
import { estimateTriple } from '../planner/estimates/estimate.js';
import type { MatchMethod } from '../planner/plan.js';
import type { AccessPath, Input } from './access-path.js';

/** Matches any pattern in the stored orders of its slices, with no help from filters. */
export const sliceScan: AccessPath = {
  offer: (pattern, _, planning) => [
    {
      needs: [],
      variables: variablesOf(pattern),
      estimate: estimateTriple(pattern, pattern.graph, planning),
      filters: [],
      sortedBy: [pattern.subject, pattern.object].find(isVariable),
      cost: (input, output) => input + output,
      step: (input) => ({ type: 'match', ...pattern, method: methodOf(pattern, input) }),
    },
  ],
};

function methodOf(pattern: QuadPattern, input: Input): MatchMethod {
  if (!variablesOf(pattern).some((variable) => input.mayBind(variable))) return 'scan';
  const key = [pattern.subject, pattern.object].find(
    (end) => isVariable(end) && input.mayBind(end),
  );
  return key && key === input.sortedBy ? 'merge join' : 'index join';
}
