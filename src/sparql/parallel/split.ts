/**
 * Prepares a plan for several threads. The matches of one triple pattern are cut into parts, unless
 * the plan is partitioned already. Each thread takes parts through the steps that need no other part,
 * and their results meet at the next group, or at a `gather` step.
 */
import { thresholds } from '../../runtime/thresholds.js';
import { isRepeatable, mayReorder } from './arrival.js';
import { isLinear, plansIn } from '../planner/linear.js';
import type { Plan, Step, StepOf } from '../planner/plan.js';

export interface Split {
  parts: number;
  /** Whether it looks long enough to request help before any part is timed. */
  isLong: boolean;
}

/** What a gathered row costs the leader, against a row that comes out of a step. */
const [MERGING_COST, WRITING_COST] = [8, 12];
const ROWS_PER_PART = 16_000;
const [FEWEST_PARTS, MOST_PARTS] = [4, 128];

/** Changes the plan in place, if it is long enough and its answer would be the same. */
export function splitPlan(plan: Plan, group?: StepOf<'group'>): Split | undefined {
  if (!mayReorder(plan)) return undefined;
  const [first] = plan;
  if (first?.type === 'group' && !first.isLocal) return splitPlan(first.plan, first);

  const end = plan.findIndex((step) => !keepsToItsPart(step));
  const shared = end < 0 ? plan : plan.slice(0, end);
  const next = plan.at(shared.length);
  const rows = rowsOf(shared);
  if (rows < thresholds.splitRows || !shared.every(isRepeatable)) return undefined;
  const parts =
    partitionIn(shared)?.cut.count ??
    (rows >= leadersRows(shared, next ?? group) || shared.some(({ type }) => type === 'filter')
      ? cutMatches(shared, rows)
      : 0);
  if (parts === 0) return undefined;

  const reduces = next?.type === 'distinct' || (next?.type === 'order' && next.limit !== undefined);
  if (group && end < 0) group.gathers = true;
  else plan.splice(shared.length, 0, { type: 'gather', reduce: reduces ? next : undefined });
  return { parts, isLong: rowsOf(shared, true) >= thresholds.helpedRows };
}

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
function cutMatches(plan: Plan, rows: number): number {
  const matches = matchesToCut(plan) ?? [];
  const total = Math.min(MOST_PARTS, Math.max(FEWEST_PARTS, rows / ROWS_PER_PART));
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

/**
 * The rows that can be divided among threads. Each thread would run the whole of a plan that takes
 * nothing from its input.
 */
function rowsOf(plan: Plan, withRepeated = false): number {
  let rows = 0;
  for (const step of plan) {
    rows += step.estimatedRows ?? 0;
    if (!withRepeated && 'parameters' in step && step.parameters.size === 0) continue;
    for (const inner of plansIn(step)) rows += rowsOf(inner, withRepeated);
  }
  return rows;
}
