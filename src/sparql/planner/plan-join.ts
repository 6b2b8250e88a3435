/** Plans a group of patterns that are joined with each other. */
import { checkBudget } from '../../runtime/budget.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { Offer } from '../access/access-path.js';
import { isVariable, type Operand, type Pattern, type Variable } from '../algebra/algebra.js';
import { reference } from '../algebra/build.js';
import { expressionVariables, openEndpoints, possibleVariables } from '../algebra/variables.js';
import { conditionsOf } from './conditions.js';
import { activeGraph, flatten, type QuadPattern } from './conjunction.js';
import { absorbEqualities } from './equalities.js';
import { estimatePattern, joined, joinedRows, ONE_ROW } from './estimates/estimate.js';
import {
  bestOffer,
  dofOf,
  inOrder,
  isConnected,
  isReady,
  MOST_UNITS_SEARCHED,
  nextByDof,
  orderJoin,
  type Joinable,
  type Ordering,
} from './order/join-order.js';
import { unitsByVariable, unitsInOrder } from './order/long-join-order.js';
import { claimPatterns, offersFor } from './order/offers.js';
import { checkedOnSamples } from './order/sampled-order.js';
import type { Pipeline } from './pipeline.js';
import { joinByHash } from './plan-apart.js';
import type { Step } from './plan.js';
import { computedVariables } from './rewrites/correlation.js';
import { joinKeys } from './rewrites/join-keys.js';
import { awaitsNeeds, supplyNeeds } from './order/supply-needs.js';
import { sampleConditions } from './estimates/sample.js';
import { withCounts } from './estimates/value-counts.js';

/** Either it has `offers`, or it is a nested `pattern`. */
type Unit = Joinable & { pattern?: Pattern; quad?: QuadPattern };

/** Building and probing a hash table costs about this many index lookups a row. */
const HASH_COST = 3;
const WORTH_HASHING = 50_000;
const MOST_APART = 12;

export function planJoin(pattern: Pattern, pipeline: Pipeline): void {
  const { planning } = pipeline;
  const conjunction = flatten(pattern, pipeline.graph, (name) => activeGraph(name, planning));
  pipeline.pending = [...pipeline.pending, ...conjunction.conditions];
  const claimed = claimPatterns(conjunction, planning);
  const aliases = absorbEqualities(
    conjunction,
    pipeline,
    claimed.map(({ offers }) => offers[0]),
  );
  pipeline.testReady();
  supplyNeeds(
    claimed.flatMap(({ offers }) => offers[0].needs),
    conjunction,
    pipeline,
  );

  // A remote endpoint goes last, to be sent all the bindings there are, and for its IRI to be known.
  const isLate = (other: Pattern) =>
    other.type === 'service' || openEndpoints(other).size > 0 || awaitsNeeds(other, conjunction);
  const late = conjunction.others.filter(isLate);
  const others = conjunction.others.filter((other) => !isLate(other));
  const units = [
    ...claimed,
    ...offersFor(conjunction.quads, pipeline),
    ...others.map((other) => patternUnit(other, pipeline)),
  ];
  // A join that starts from few rows is over before a sample is.
  const starts = [...units, ...(pipeline.isEmpty ? [] : [pipeline])];
  if (units.length > 1 && starts.every(({ estimate }) => estimate.rows >= thresholds.sampledRows))
    sampleConditions(conjunction.quads, pipeline);
  const first = pipeline.steps.length;
  joinUnits(units, pipeline, aliases);
  if (pipeline.graphVariable)
    anchorPaths(pipeline.steps.slice(first), others, conjunction.quads, pipeline);
  for (const other of late) pipeline.plan(other);
}

function anchorPaths(
  steps: Step[],
  others: Pattern[],
  quads: QuadPattern[],
  { graph }: Pipeline,
): void {
  if (!others.every(({ type }) => type === 'path' || type === 'values')) return;
  const nodes = new Set(
    quads.flatMap((quad) => (quad.graph === graph ? [quad.subject, quad.object] : [])),
  );
  for (const step of steps)
    if (step.type === 'path') step.isAnchored = nodes.has(step.subject) || nodes.has(step.object);
}

function patternUnit(pattern: Pattern, { graph, planning }: Pipeline): Unit {
  const estimate = estimatePattern(pattern, graph, planning);
  const isData = pattern.type === 'values' || (pattern.type === 'extend' && estimate.rows <= 1);
  return {
    pattern,
    estimate,
    variables: [...possibleVariables(pattern)],
    positions: pattern.type === 'path' ? [pattern.subject, '', pattern.object] : undefined,
    fixedCost: pattern.type === 'select' ? estimate.rows : 0,
    isData,
    computed: [...computedVariables(pattern)],
  };
}

function joinUnits(units: Unit[], pipeline: Pipeline, aliases: Map<Variable, Operand>): void {
  const { planner } = pipeline.planning.options;
  const mayOverrule = !planner && units.length <= MOST_UNITS_SEARCHED;
  bindAliases(aliases, pipeline);
  const review = (ordering: Ordering<Unit>) => checkedOnSamples(ordering, pipeline);
  const left = new Set(unitsInOrder(units, pipeline.estimate, pipeline.pending, planner, review));
  const connectedTo = connectionsAmong(left);
  for (const unit of left) {
    checkBudget();
    if (!isReady(unit, pipeline.estimate)) {
      postpone(unit, left, pipeline);
      continue;
    }
    if (awaitsKeyedIsland(unit, left, connectedTo, pipeline)) {
      left.delete(unit);
      left.add(unit);
      continue;
    }
    const isAllApart = !planner && left.size <= MOST_APART && isCheaperApart([...left], pipeline);
    const apart = isAllApart ? [...left] : islandOf(unit, connectedTo, pipeline);
    if (apart) hashJoin(apart, pipeline);
    else joinUnit(unit, pipeline, mayOverrule && !isNextByDof(unit, left, pipeline));
    for (const done of apart ?? [unit]) left.delete(done);
    bindAliases(aliases, pipeline);
  }
  bindAliases(aliases, pipeline);
}

const isNextByDof = (unit: Unit, left: Set<Unit>, { estimate, pending }: Pipeline) =>
  nextByDof([...left], estimate, pending) === unit;

/** Moves a unit to the end of the order, since it needs a variable that another must bind. */
function postpone(unit: Unit, left: Set<Unit>, { estimate }: Pipeline): void {
  if (![...left].some((other) => isReady(other, estimate))) {
    const missing = unit.offers![0].needs.filter((variable) => !estimate.distinct.has(variable));
    const problem = `A pattern needs a value for ${missing.join(' and ')}, and nothing in its group is sure to bind that.`;
    throw new QuadcubeError('invalid', problem);
  }
  left.delete(unit);
  left.add(unit);
}

/** Whether it is triple patterns that can be matched with no input. */
const standsAlone = ({ offers }: Unit) => offers?.[0].needs.length === 0;

/** Whether looking these up for each solution would repeat so much that matching them once is far cheaper. */
function isCheaperApart(units: Unit[], pipeline: Pipeline): boolean {
  const { estimate, pending } = pipeline;
  if (estimate.rows <= 1 || units.length < 2 || !units.every(standsAlone)) return false;
  const inTurn = inOrder(units, estimate, pending);
  if (inTurn.cost < HASH_COST * HASH_COST * estimate.rows || inTurn.cost < WORTH_HASHING)
    return false;
  const alone = orderJoin(units, ONE_ROW, pending);
  const pairs = hasKeys(units, pipeline) ? 0 : joinedRows(estimate, alone.estimate);
  const hashed = alone.cost + HASH_COST * (alone.estimate.rows + estimate.rows) + pairs;
  return hashed * HASH_COST < inTurn.cost;
}

function joinUnit(unit: Unit, pipeline: Pipeline, overruled: boolean): void {
  const choice = { dof: dofOf(unit, pipeline.estimate), overruled };
  if (unit.pattern) {
    const first = pipeline.steps.length;
    pipeline.plan(unit.pattern);
    const path =
      unit.pattern.type === 'path' &&
      pipeline.steps.slice(first).find(({ type }) => type === 'path');
    if (path) Object.assign(path, choice);
    return;
  }
  takeOffer(bestOffer(unit, pipeline.estimate)!, choice, pipeline);
}

function takeOffer(
  offer: Offer,
  choice: Pick<Step, 'dof' | 'overruled'>,
  pipeline: Pipeline,
): void {
  const { variables, filters } = offer;
  const step = Object.assign(offer.step(pipeline), choice);
  if (offer.needs.length === 0 && !variables.some((variable) => pipeline.mayBind(variable)))
    pipeline.sortedBy = offer.sortedBy;
  // A filter on what a BIND may have left unbound waits, since a later pattern could still bind that.
  const isDecided = offer.needs.every((variable) => pipeline.certain.has(variable));
  const applied = pipeline.pending.filter(
    ({ expression }) => isDecided && filters.includes(expression),
  );
  for (const condition of applied) pipeline.settle(condition);
  pipeline.add(step, { certain: variables, estimate: joined(pipeline.estimate, offer.estimate) });
  // The estimate has counted these already.
  for (const { expression } of offer.isExact ? [] : applied)
    pipeline.add({ type: 'filter', condition: expression });
}

function bindAliases(aliases: Map<Variable, Operand>, pipeline: Pipeline): void {
  pipeline.planning.spend(2 * aliases.size);
  for (const [variable, source] of aliases) {
    if (isVariable(source) && !pipeline.certain.has(source)) continue;
    aliases.delete(variable);
    const expression = isVariable(source)
      ? reference(source)
      : ({ type: 'term', term: source } as const);
    const { rows, distinct } = pipeline.estimate;
    const count = isVariable(source) ? (distinct.get(source) ?? rows) : 1;
    const estimate = { rows, distinct: withCounts(distinct, [[variable, count]]) };
    pipeline.add({ type: 'extend', variable, expression }, { certain: [variable], estimate });
  }
}

type Connections = (variables: Variable[]) => Unit[];

/** Finds the triple patterns that are still `left` and have one of some variables, in their order. */
function connectionsAmong(left: ReadonlySet<Unit>): Connections {
  let index: { users: Map<Variable, Unit[]>; places: Map<Unit, number> } | undefined;
  return (variables) => {
    const { users, places } = (index ??= {
      users: unitsByVariable(left),
      places: new Map(Array.from(left, (unit, place) => [unit, place])),
    });
    return variables
      .flatMap((variable) => users.get(variable) ?? [])
      .filter((unit) => standsAlone(unit) && left.has(unit))
      .sort((a, b) => places.get(a)! - places.get(b)!);
  };
}

/**
 * The triple patterns connected to `unit`, if none has a variable of the solutions so far and those
 * solutions are many.
 */
function islandOf(unit: Unit, connectedTo: Connections, pipeline: Pipeline): Unit[] | undefined {
  const { estimate } = pipeline;
  if (!standsAlone(unit) || estimate.rows <= 1 || isConnected(unit, estimate)) return undefined;
  if (estimate.rows * unit.estimate.rows <= thresholds.fewPairs) return undefined;
  const island = new Set<Unit>([unit]);
  const followed = new Set<Variable>();
  for (const member of island) {
    checkBudget();
    if (member.variables.some((variable) => pipeline.mayBind(variable))) return undefined;
    const fresh = member.variables.filter((variable) => !followed.has(variable));
    for (const variable of fresh) followed.add(variable);
    for (const other of connectedTo(fresh)) island.add(other);
  }
  return [...island];
}

function hasKeys(units: Unit[], pipeline: Pipeline): boolean {
  const variables = new Set(units.flatMap((unit) => unit.variables));
  return joinKeys(pipeline, { certain: variables, possible: variables }).length > 0;
}

/** Whether the unit would start a cross product, while an equality joins other patterns that are left. */
function awaitsKeyedIsland(
  unit: Unit,
  left: ReadonlySet<Unit>,
  connectedTo: Connections,
  pipeline: Pipeline,
): boolean {
  if (pipeline.planning.options.planner || pipeline.pending.length === 0 || left.size > MOST_APART)
    return false;
  const isKeyed = (start: Unit) => {
    const island = islandOf(start, connectedTo, pipeline);
    return island && hasKeys(island, pipeline);
  };
  return isKeyed(unit) === false && [...left].some(isKeyed);
}

/** Matches triple patterns on their own, and joins on shared variables and on values that must be equal. */
function hashJoin(units: Unit[], pipeline: Pipeline): void {
  const variables = [...new Set(units.flatMap((unit) => unit.variables))];
  const apart = pipeline.apart(new Map());
  const own = pipeline.pending.filter(
    ({ late, expression }) =>
      !late &&
      [...expressionVariables(expression)].every((variable) => variables.includes(variable)),
  );
  apart.pending = own.flatMap(({ expression, selectivity }) =>
    conditionsOf(expression, new Set(variables)).map((one) => ({ ...one, selectivity })),
  );
  for (const condition of own) pipeline.settle(condition);
  joinUnits(units, apart, new Map());

  joinByHash(apart, variables, new Map(), pipeline);
}
