/**
 * The order by degrees of freedom, for joins too long to rank all patterns at each step. A pattern is
 * ranked anew only when one of its variables gets bound, and ties are broken by the magnitude of the
 * rows that it gives for one solution.
 */
import { checkBudget } from '../../../runtime/budget.js';
import type { Variable } from '../../algebra/algebra.js';
import type { Condition } from '../conditions.js';
import { joinedRows, type Estimate } from '../estimates/estimate.js';
import { isConnected, orderJoin, rankOf, type Joinable, type Ordering } from './join-order.js';
import type { Planner } from '../planners.js';

const MOST_UNITS_RANKED = 200;
/** Each part of a priority outweighs all of the next: being connected, the rank, the magnitude. */
const [CROSS_PRODUCT, RANK] = [10_000, 1000];

/** The order of a join of any length. `review` may change one that counts have chosen. */
export function unitsInOrder<Unit extends Joinable>(
  units: Unit[],
  input: Estimate,
  conditions: Condition[],
  planner?: Planner,
  review?: (ordering: Ordering<Unit>) => Unit[],
): Unit[] {
  if (planner === 'written') return units;
  if (units.length > MOST_UNITS_RANKED) return orderLongJoin(units, input);
  const ordering = orderJoin(units, input, conditions, planner);
  return review && !planner ? review(ordering) : ordering.units;
}

/** Each list is in the order of `units`. */
export function unitsByVariable<Unit extends Joinable>(
  units: Iterable<Unit>,
): Map<Variable, Unit[]> {
  const users = new Map<Variable, Unit[]>();
  for (const unit of units) {
    for (const variable of unit.variables) {
      if (!users.has(variable)) users.set(variable, []);
      users.get(variable)!.push(unit);
    }
  }
  return users;
}

function priorityOf(unit: Joinable, bound: Estimate): number {
  const magnitude = Math.ceil(2 * Math.log2(1 + (joinedRows(bound, unit.estimate) || 0)));
  return (isConnected(unit, bound) ? 0 : CROSS_PRODUCT) + RANK * rankOf(unit, bound) + magnitude;
}

function orderLongJoin<Unit extends Joinable>(units: Unit[], input: Estimate): Unit[] {
  const distinct = new Map(input.distinct);
  const bound = { rows: 1, distinct };
  const users = unitsByVariable(units);
  const ordered = new Set<Unit>();
  const priorities = new Map<Unit, number>();
  /** A stack for each priority. A unit that has got another stays in it, and is passed over. */
  const stacks = new Map<number, Unit[]>();

  function rank(some: Unit[]): void {
    for (const unit of some.toReversed()) {
      if (ordered.has(unit)) continue;
      const priority = priorityOf(unit, bound);
      priorities.set(unit, priority);
      if (!stacks.has(priority)) stacks.set(priority, []);
      stacks.get(priority)!.push(unit);
    }
  }

  for (rank(units); stacks.size > 0;) {
    checkBudget();
    const priority = Math.min(...stacks.keys());
    const stack = stacks.get(priority)!;
    const unit = stack.pop()!;
    if (stack.length === 0) stacks.delete(priority);
    if (ordered.has(unit) || priorities.get(unit) !== priority) continue;
    ordered.add(unit);
    const newlyBound = [...unit.estimate.distinct].filter(([variable]) => !distinct.has(variable));
    for (const [variable, count] of newlyBound) distinct.set(variable, count);
    for (const [variable] of newlyBound) rank(users.get(variable) ?? []);
  }
  return [...ordered];
}
