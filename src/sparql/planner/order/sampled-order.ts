/**
 * Counts take predicates to be independent, and they seldom are: few of the things that have a
 * country are producers. So a costly join of triple patterns is tried on a sample, from several
 * starts, and ordered by the rows that each pattern gave there.
 */
import { thresholds } from '../../../runtime/thresholds.js';
import { isVariable, type Variable } from '../../algebra/algebra.js';
import type { QuadPattern } from '../conjunction.js';
import { joinedRows, selectivity } from '../estimates/estimate.js';
import { JoinSample } from '../estimates/join-sample.js';
import type { Pipeline } from '../pipeline.js';
import { bestOffer, FAR_CHEAPER, type Joinable, type Ordering } from './join-order.js';

const [MOST_UNITS, MOST_STARTS] = [10, 3];

/** What a trial found of one pattern: its matches for a solution that binds `given`, and the share of them that filters leave. */
interface Growth<Unit> {
  unit: Unit;
  given: Variable[];
  matches: number;
  passing: number;
}

type Matching = Joinable & { quad?: QuadPattern };
type Triple = Required<Pick<Matching, 'quad'>> & Joinable;

const isSampled = ({ quad }: Matching): boolean =>
  !!quad &&
  !isVariable(quad.predicate) &&
  !isVariable(quad.graph.name ?? '') &&
  quad.subject !== quad.object;

/** The same units, in another order if samples show that to be far cheaper. */
export function checkedOnSamples<Unit extends Matching>(
  { units, cost }: Ordering<Unit>,
  pipeline: Pipeline,
): Unit[] {
  if (cost < thresholds.sampledJoinRows || !pipeline.startsAlone) return units;
  if (units.length < 3 || units.length > MOST_UNITS || !units.every(isSampled)) return units;
  // A trial knows only scans.
  if (bestOffer(units[0], pipeline.estimate)!.filters.length > 0) return units;
  const triples = units as (Unit & Triple)[];
  const planned = trial(triples[0], triples, pipeline);
  if (!planned) return units;

  let [best, limit] = [units, planned.reduceRight(costBefore, 0) / FAR_CHEAPER];
  const smallest = triples.toSorted((a, b) => a.estimate.rows - b.estimate.rows);
  for (const start of new Set([triples[0], ...smallest.slice(0, MOST_STARTS)])) {
    if (start.estimate.rows >= limit) continue;
    const order = cheapestOrder(start === triples[0] ? planned : trial(start, triples, pipeline)!);
    const cost = order.reduceRight(costBefore, 0);
    if (cost < limit) [best, limit] = [order.map(({ unit }) => unit), cost];
  }
  return best;
}

/** The rows that go into and come out of a pattern and those after it, for each solution that reaches it. */
const costBefore = (after: number, { matches, passing }: Growth<unknown>): number =>
  1 + matches + matches * passing * after;

/** Joins the units in their order, as far as each shares a variable. Undefined if they are not connected. */
function trial<Unit extends Triple>(start: Unit, units: Unit[], { pending, planning }: Pipeline) {
  const sample = new JoinSample(planning);
  const growths: Growth<Unit>[] = [];
  const left = new Set(units);
  let untested = pending.filter(({ late }) => !late);
  for (let unit: Unit | undefined = start; unit;) {
    left.delete(unit);
    const { variables } = unit;
    const given = variables.filter((variable) => sample.binds(variable));
    const probe = { rows: 1, distinct: new Map(given.map((variable) => [variable, 1])) };
    const matches = sample.join(unit.quad) ?? Math.max(1, joinedRows(probe, unit.estimate));
    const ready = untested.filter(({ needs }) => needs.every((one) => sample.binds(one)));
    untested = untested.filter((condition) => !ready.includes(condition));
    let passing = 1;
    for (const one of ready) passing *= one.selectivity ?? selectivity(one.expression);
    given.push(...ready.flatMap(({ needs }) => needs.filter((one) => !variables.includes(one))));
    growths.push({ unit, given, matches, passing });
    unit = [...left].find(({ variables }) => variables.some((one) => sample.binds(one)));
  }
  return left.size === 0 ? growths : undefined;
}

/** Of the orders that keep the start, and give each pattern the variables that it had in the trial. */
function cheapestOrder<Unit extends Triple>(growths: Growth<Unit>[]): Growth<Unit>[] {
  type Rest = { order: Growth<Unit>[]; cost: number };
  const known = new Map<number, Rest>();
  function after(taken: number, bound: Variable[]): Rest {
    let best = known.get(taken);
    if (best) return best;
    for (const [i, growth] of growths.entries()) {
      if (taken & (1 << i) || !growth.given.every((one) => bound.includes(one))) continue;
      const rest = after(taken | (1 << i), [...bound, ...growth.unit.variables]);
      const cost = costBefore(rest.cost, growth);
      if (!best || cost < best.cost) best = { order: [growth, ...rest.order], cost };
    }
    known.set(taken, (best ??= { order: [], cost: 0 }));
    return best;
  }
  return [growths[0], ...after(1, growths[0].unit.variables).order];
}
