/**
 * Prepares a stage for several threads. The matches of one triple pattern, or the solutions of its
 * first step, are cut into parts, unless it is partitioned already. Each thread takes parts through
 * the steps that need no other part, and their results meet at the next group, or at a `gather` step.
 */
import { thresholds } from '../../runtime/thresholds.js';
import { isRepeatable, mayReorder } from './arrival.js';
import { isLinear, plansIn, runsOnce } from '../planner/linear.js';
import type { Plan, Split, Step, StepOf } from '../planner/plan.js';

/** What a gathered row costs the leader, against a row that comes out of a step. */
const [MERGING_COST, WRITING_COST] = [8, 12];
const ROWS_PER_PART = 16_000;
const [FEWEST_PARTS, MOST_PARTS] = [8, 128];
/** What it costs to hand a solution to helpers, likewise. */
const HANDING_COST = 3;

/** Changes the plan in place, if it is long enough and its answer would be the same. */
export function splitPlan(plan: Plan, group?: StepOf<'group'>): Split | undefined {
  if (!mayReorder(plan)) return undefined;
  const [first] = plan;
  if (first?.type === 'group' && !first.isLocal)
    return splitAfterFirst(plan, group) ?? splitPlan(first.plan, first);

  const shared = sharedSteps(plan);
  if (!isWorthSplitting(shared, plan.at(shared.length) ?? group)) return undefined;
  const parts = partitionIn(shared)?.cut.count ?? cutMatches(shared);
  if (parts === 0) return first.type === 'lookup' ? splitAfterFirst(plan, group) : undefined;
  gatherAfter(shared.length, plan, group);
  // Every thread sorts a partition's input, so helpers had better do that while the leader does.
  const isLong = !!partitionIn(shared) && rowsOf(shared) >= thresholds.helpedRows;
  return { parts, isLong: isLong && !shared.some(hasInnerStage) };
}

/** For a first step that cannot be cut, and leaves most of the work to joins after it. */
function splitAfterFirst(plan: Plan, group?: StepOf<'group'>): Split | undefined {
  const [first, ...rest] = plan;
  const { estimatedRows = 0 } = first;
  const shared = sharedSteps(rest);
  const joins = shared.filter(({ type }) => type !== 'extend' && type !== 'filter');
  if (joins.length === 0 || rowsOf(joins) < HANDING_COST * estimatedRows) return undefined;
  // A narrowed join is planned for each batch, and few solutions would make a batch each.
  if (joins.some((step) => step.type === 'hash-join' && step.narrowing)) return undefined;
  if (!isWorthSplitting(shared, rest.at(shared.length) ?? group)) return undefined;
  const cut = { first: 0, count: Math.ceil(partsFor(shared)) };
  plan[0] = { type: 'materialize', plan: [first], cut, estimatedRows };
  gatherAfter(1 + shared.length, plan, group);
  return { parts: cut.count, isLong: false };
}

function sharedSteps(plan: Plan): Plan {
  const end = plan.findIndex((step) => !keepsToItsPart(step));
  return end < 0 ? plan : plan.slice(0, end);
}

function isWorthSplitting(shared: Plan, next: Step | undefined): boolean {
  const rows = rowsOf(shared);
  if (rows < thresholds.splitRows || !shared.every(isRepeatable)) return false;
  if (partitionIn(shared) || shared.some(({ type }) => type === 'filter')) return true;
  return rows >= leadersRows(shared, next);
}

function gatherAfter(steps: number, plan: Plan, group: StepOf<'group'> | undefined): void {
  const next = plan.at(steps);
  const reduces = next?.type === 'distinct' || (next?.type === 'order' && next.limit !== undefined);
  if (group && !next) group.gathers = true;
  else plan.splice(steps, 0, { type: 'gather', reduce: reduces ? next : undefined });
}

const hasInnerStage = (step: Step): boolean =>
  runsOnce(step) || plansIn(step).some((plan) => plan.some(hasInnerStage));

const partsFor = (shared: Plan): number =>
  Math.min(MOST_PARTS, Math.max(FEWEST_PARTS, rowsOf(shared) / ROWS_PER_PART));

function keepsToItsPart(step: Step): boolean {
  return (
    isLinear(step) || step.type === 'partition' || ('isLocal' in step && step.isLocal === true)
  );
}

function partitionIn(plan: Plan): StepOf<'partition'> | undefined {
  const [first] = plan;
  return (first.type === 'group' ? first.plan : plan).find((step) => step.type === 'partition');
}

/**
 * Cuts the plan's first matches, each into parts in proportion to the rows that it starts from. Gives
 * the number of parts.
 */
function cutMatches(plan: Plan): number {
  const matches = matchesToCut(plan) ?? [];
  const total = partsFor(plan);
  const all = matches.reduce((sum, { estimatedRows = 0 }) => sum + estimatedRows, 0);
  if (all < thresholds.cutRows) return 0;
  let first = 0;
  for (const match of matches) {
    match.cut = { first, count: Math.ceil((total * (match.estimatedRows ?? 0)) / all) || 1 };
    first += match.cut.count;
  }
  return first;
}

/** Every solution of the plan goes through exactly one of these, and each is run once. */
function matchesToCut(plan: Plan): StepOf<'match'>[] | undefined {
  const [first] = plan;
  const large = plan.find(({ estimatedRows = 0 }) => estimatedRows >= thresholds.cutRows);
  if (large?.type === 'match' && large.dof !== -3) return [large];
  if (first?.type === 'match' && !large) return [first];
  if (first?.type !== 'union') return undefined;
  const each = first.branches.map(matchesToCut);
  return each.every((matches) => matches !== undefined) ? each.flat() : undefined;
}

/** The work that is left to the leader alone, in rows. */
function leadersRows(linear: Plan, next: Step | undefined): number {
  const { estimatedRows: rows = 0 } = linear.at(-1)!;
  if (next?.type === 'order' && next.limit !== undefined) return 0;
  if (next?.type === 'distinct') return MERGING_COST * (next.estimatedRows ?? rows);
  if (next?.type !== 'group') return WRITING_COST * rows;
  // Merely counting one pattern's matches is never split: it is over before a helper has begun.
  const computes = next.aggregates.some(({ expression }) => expression?.type === 'call');
  if (linear.length === 1 && plansIn(linear[0]).length === 0 && !computes) return Infinity;
  return MERGING_COST * (next.estimatedRows ?? 1);
}

/** The rows that can be divided among threads. Those of an inner stage are its own. */
function rowsOf(plan: Plan): number {
  let rows = 0;
  for (const step of plan) {
    rows += step.estimatedRows ?? 0;
    if (!runsOnce(step)) for (const inner of plansIn(step)) rows += rowsOf(inner);
  }
  return rows;
}
