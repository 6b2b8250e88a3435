/**
 * The order of a join. A triple pattern's degree of freedom (DOF) is its variables minus its
 * constants, where a variable that is already bound counts as a constant. The lowest goes first.
 */
import { thresholds } from '../../../runtime/thresholds.js';
import { checkBudget } from '../../../runtime/budget.js';
import type { Offer } from '../../access/access-path.js';
import { isVariable, type Operand, type Variable } from '../../algebra/algebra.js';
import type { Condition } from '../conditions.js';
import { joined, joinedRows, selectivity, type Estimate } from '../estimates/estimate.js';
import type { Planner } from '../planners.js';

/** One of the patterns to be ordered. */
export interface Joinable {
  estimate: Estimate;
  /** The variables that it can be joined on. */
  variables: Variable[];
  /** For a triple pattern or a path: subject, predicate and object. */
  positions?: Operand[];
  /** For triple patterns: the ways to match them. The first is the one that `estimate` is of. */
  offers?: Offer[];
  /** The rows that it costs whatever its input is. */
  fixedCost: number;
  /** VALUES is a list of constants, and goes before the patterns that it narrows. */
  isData?: boolean;
  /** Those of `variables` that it computes. It cannot be looked up by them. */
  computed?: Variable[];
}

export interface Ordering<Unit> {
  units: Unit[];
  /** The rows that go into and come out of all steps. */
  cost: number;
  estimate: Estimate;
}

export const FAR_CHEAPER = 1.5;
const BEAM_WIDTH = 12;
export const MOST_UNITS_SEARCHED = 24;

export function dofOf({ positions }: Joinable, bound: Estimate): number | undefined {
  return positions?.reduce(
    (dof, operand) => dof + (isVariable(operand) && !bound.distinct.has(operand) ? 1 : -1),
    0,
  );
}

const isTakeable = ({ needs }: Offer, bound: Estimate) =>
  needs.every((variable) => bound.distinct.has(variable));

/** Whether it can be joined with these solutions at all. */
export const isReady = ({ offers }: Joinable, bound: Estimate): boolean =>
  !offers || offers.some((offer) => isTakeable(offer, bound));

/** The first of the cheapest among those that can be taken. */
export function bestOffer({ offers }: Joinable, bound: Estimate): Offer | undefined {
  if (offers?.length === 1) return offers[0];
  let [best, least] = [offers?.[0], Infinity];
  for (const offer of offers ?? []) {
    if (!isTakeable(offer, bound) || (offer.leastCost ?? 0) > least) continue;
    const cost = offer.cost(bound.rows, joinedRows(bound, offer.estimate));
    if (cost < least) [best, least] = [offer, cost];
  }
  return best;
}

export function isConnected(unit: Joinable, bound: Estimate): boolean {
  return (
    unit.variables.length === 0 ||
    unit.variables.some((variable) => bound.distinct.has(variable)) ||
    !!unit.offers?.some((offer) => offer.needs.length > 0 && isTakeable(offer, bound))
  );
}

/** Those that are ready and avoid a cross product, as far as any do. */
function candidates<Unit extends Joinable>(left: Unit[], bound: Estimate): Unit[] {
  const ready = left.filter((unit) => isReady(unit, bound));
  const connected = ready.filter((unit) => isConnected(unit, bound));
  return connected.length > 0 ? connected : ready.length > 0 ? ready : left;
}

/** With the filters that the unit lets be tested. */
function rowsAfter(unit: Joinable, bound: Estimate, conditions: Condition[]): number {
  const offer = bestOffer(unit, bound);
  const { estimate } = offer ?? unit;
  return joinedRows(bound, estimate) * sharePassing(conditions, bound, estimate, offer);
}

/** Of the conditions that can be tested once `added` is joined, and could not before. */
function sharePassing(conditions: Condition[], before: Estimate, added: Estimate, offer?: Offer) {
  const wasBound = (variable: Variable) => before.distinct.has(variable);
  const isBound = (variable: Variable) => wasBound(variable) || added.distinct.has(variable);
  let share = 1;
  for (const { needs, expression, selectivity: sampled } of conditions) {
    if (needs.every(isBound) && !needs.every(wasBound) && !offer?.filters.includes(expression))
      share *= sampled ?? selectivity(expression);
  }
  return share;
}

/**
 * The DOF of a pattern. A nested group has none, and ranks between the triple patterns that are as
 * well connected.
 */
export function rankOf(unit: Joinable, bound: Estimate): number {
  return dofOf(unit, bound) ?? (unit.isData ? -2 : isConnected(unit, bound) ? 0 : 2);
}

export function nextByDof<Unit extends Joinable>(
  left: Unit[],
  bound: Estimate,
  conditions: Condition[],
): Unit {
  if (left.length === 1) return left[0];
  const open = candidates(left, bound);
  const ranks = open.map((unit) => rankOf(unit, bound));
  const lowest = Math.min(...ranks);
  const tied = open.filter((_, i) => ranks[i] === lowest);
  if (tied.length === 1) return tied[0];
  const rows = tied.map((unit) => rowsAfter(unit, bound, conditions));
  return tied[rows.reduce((best, count, i) => (count < rows[best] ? i : best), 0)];
}

function extend<Unit extends Joinable>(
  before: Ordering<Unit>,
  unit: Unit,
  conditions: Condition[],
): Ordering<Unit> {
  const offer = bestOffer(unit, before.estimate);
  const estimate = joined(before.estimate, (offer ?? unit).estimate);
  const { rows } = before.estimate;
  const isHashed = unit.computed?.some((variable) => before.estimate.distinct.has(variable));
  const fixedCost = isHashed ? unit.estimate.rows : unit.fixedCost;
  const cost = before.cost + (offer?.cost(rows, estimate.rows) ?? rows + estimate.rows) + fixedCost;
  estimate.rows *= sharePassing(conditions, before.estimate, estimate, offer);
  return { units: [...before.units, unit], cost, estimate };
}

export function inOrder<Unit extends Joinable>(
  units: Unit[],
  input: Estimate,
  conditions: Condition[],
): Ordering<Unit> {
  return units.reduce<Ordering<Unit>>((ordering, unit) => extend(ordering, unit, conditions), {
    units: [],
    cost: 0,
    estimate: input,
  });
}

/** The DOF order, unless it is expensive and another is far cheaper. */
export function orderJoin<Unit extends Joinable>(
  units: Unit[],
  input: Estimate,
  conditions: Condition[],
  planner?: Exclude<Planner, 'written'>,
): Ordering<Unit> {
  const start: Ordering<Unit> = { units: [], cost: 0, estimate: input };
  let byDof = start;
  for (const left = new Set(units); left.size > 0;) {
    checkBudget();
    const next = nextByDof([...left], byDof.estimate, conditions);
    left.delete(next);
    byDof = extend(byDof, next, conditions);
  }
  if (planner || byDof.cost < thresholds.searchedJoinRows || units.length > MOST_UNITS_SEARCHED)
    return byDof;
  const cheapest = search(units, start, conditions);
  return cheapest.cost * FAR_CHEAPER < byDof.cost ? cheapest : byDof;
}

/** Dynamic programming over sets of patterns, keeping only the most promising few of each size. */
function search<Unit extends Joinable>(
  units: Unit[],
  start: Ordering<Unit>,
  conditions: Condition[],
): Ordering<Unit> {
  const promise = ({ cost, estimate }: Ordering<Unit>) => cost + estimate.rows;
  let beam = new Map([[0, start]]);
  for (let size = 0; size < units.length; size++) {
    const longer = new Map<number, Ordering<Unit>>();
    for (const [taken, ordering] of beam) {
      const left = units.filter((_, i) => (taken & (1 << i)) === 0);
      for (const unit of candidates(left, ordering.estimate)) {
        const set = taken | (1 << units.indexOf(unit));
        const next = extend(ordering, unit, conditions);
        const rival = longer.get(set);
        if (!rival || promise(next) < promise(rival)) longer.set(set, next);
      }
    }
    beam = new Map(
      [...longer].sort(([, a], [, b]) => promise(a) - promise(b)).slice(0, BEAM_WIDTH),
    );
  }
  return [...beam.values()][0];
}
