/** Matches `?s :p ?o` from the objects that filters on `?o` leave: a range, a prefix or a kind of term. */
import { scratchIds } from '../../../runtime/memory/buffers.js';
import { thresholds } from '../../../runtime/thresholds.js';
import { BATCH_SIZE, matchQuads } from '../../../store/match/match.js';
import { GraphScope } from '../../../store/quads/graph-scope.js';
import type { Slice } from '../../../store/quads/slice.js';
import { isVariable, type Expression } from '../../algebra/algebra.js';
import { variablesOf, type QuadPattern } from '../../planner/conjunction.js';
import type { Estimate } from '../../planner/estimates/value-counts.js';
import type { Found } from '../../planner/plan.js';
import type { Planning } from '../../planner/planning.js';
import { evenSample, SAMPLE_SIZE } from '../../planner/estimates/sample.js';
import type { AccessPath, Offer } from '../access-path.js';
import { sliceScan } from '../slice-scan.js';
import { objectsOf, valueOrder, withChangedObjects } from './value-order.js';
import { rangeOf, sortedKind, stretchesIn, type ValueRange } from './value-ranges.js';

/** Against a row of a scan: a match that is searched for, and a distinct object whose number or text is tested. */
const [SEARCH_COST, SIFT_COST, TEXT_SIFT_COST] = [4, 0.25, 60];
/** Likewise, finding a range's ends in the index and sampling what lies between them. */
const RANGE_COST = 500;

/** The stored objects that may pass, the share of the slice's rows that have them, and the cost of finding them. */
interface Candidates {
  objects(): Uint32Array[];
  share(): number;
  cost: number;
}

export const rangeScan: AccessPath = {
  offer(pattern, conjuncts, planning) {
    const { subject, predicate, object } = pattern;
    if (conjuncts.length === 0 || valueOrder.forced === 'off') return [];
    if (!isVariable(subject) || isVariable(predicate) || !isVariable(object)) return [];
    const slice = planning.tensor.slice(planning.constant(predicate).id);
    if (!slice || slice.size < thresholds.orderedRows) return [];
    const filters: Expression[] = [];
    const ranges = conjuncts.flatMap((filter) => {
      const range = rangeOf(filter, object, () => planning.evaluation);
      if (range) filters.push(filter);
      return range ?? [];
    });
    if (ranges.length === 0) return [];

    const [scan] = sliceScan.offer!(pattern, [], planning);
    const sorted = valueOrder.ifWorth(slice, 0, planning.evaluation);
    if (sorted)
      return [offerOf(pattern, scan, filters, searched(sorted, slice, ranges, planning), planning)];
    // The same scan, at a hair less, so that it is known when one was made that the index would have saved.
    const offers: Offer[] = [{ ...scan, cost: (input, output) => scan.cost(input, output) - 1e-3 }];
    const candidates = sifted(slice, ranges, planning);
    if (candidates.cost < slice.size)
      offers.push(offerOf(pattern, scan, filters, candidates, planning));
    for (const offer of offers) {
      const stepOf = offer.step.bind(offer);
      offer.step = (input) => {
        const step = stepOf(input);
        if (step.type === 'lookup' || (step.type === 'match' && step.method === 'scan'))
          valueOrder.ifWorth(slice, slice.size, planning.evaluation);
        return step;
      };
    }
    return offers;
  },
};

function searched(
  sorted: Uint32Array,
  slice: Slice,
  ranges: ValueRange[],
  { tensor, evaluation }: Planning,
): Candidates {
  let known: Uint32Array[] | undefined;
  const stretches = () => (known ??= stretchesIn(sorted, ranges, evaluation));
  function share(): number {
    const objects = evenSample(stretches()).sort();
    const probes = { size: objects.length, predicates: slice.predicate, objects };
    let rows = 0;
    if (objects.length > 0)
      for (const { size } of matchQuads(tensor, probes, GraphScope.ALL, {})) rows += size;
    const all = stretches().reduce((sum, { length }) => sum + length, 0);
    return Math.min(1, (rows * all) / (objects.length || 1) / slice.size);
  }
  return { objects: stretches, share, cost: RANGE_COST };
}

/** Without the index, each distinct object can still be tested once, in the slice. */
function sifted(slice: Slice, ranges: ValueRange[], { dictionary }: Planning): Candidates {
  const hasKind = Array.from({ length: 32 }, (_, kind) =>
    ranges.every((range) => range.hasKind(sortedKind(kind))),
  );
  const passes = (id: number) => {
    const kind = dictionary.kind(id);
    if (!hasKind[kind]) return false;
    for (const range of ranges)
      if ((range.appliesTo?.(id) ?? true) && range.place(id, kind) !== 0) return false;
    return true;
  };
  return {
    objects: () => [objectsOf(slice, passes)],
    share() {
      const sample = evenSample(slice.bySubject.map(({ objects }) => objects));
      return Math.max(sample.filter(passes).length / sample.length, 0.5 / SAMPLE_SIZE);
    },
    cost:
      (ranges.every(({ isCheap }) => isCheap) ? SIFT_COST : TEXT_SIFT_COST) * slice.distinctObjects,
  };
}

function offerOf(
  pattern: QuadPattern,
  scan: Offer,
  filters: Expression[],
  candidates: Candidates,
  { tensor, dictionary }: Planning,
): Offer {
  const { subject, predicate, object, graph } = pattern;
  const variables = variablesOf(pattern);
  let known: Estimate | undefined;
  const estimate = () => (known ??= shrunk(scan.estimate, candidates.share()));
  const predicates = dictionary.find(predicate);
  const wanted = { subjects: true, objects: true, graphs: variables.length > 2 };

  function* find(): Generator<Found> {
    for (const ids of withChangedObjects(tensor, predicates, candidates.objects())) {
      for (let from = 0; from < ids.length; from += BATCH_SIZE) {
        const objects = ids.slice(from, from + BATCH_SIZE).sort();
        const probes = { size: objects.length, predicates, objects };
        for (const found of matchQuads(tensor, probes, graph.scope, wanted)) {
          const columns = [found.subjects, found.objects, found.graphs];
          yield { probes: scratchIds(found.size), columns };
        }
      }
    }
  }

  const triple = `${subject} ${predicate} ${object}`;
  const detail = graph.name ? `GRAPH ${graph.name} { ${triple} }` : triple;
  return {
    needs: [],
    variables,
    filters,
    get estimate() {
      return estimate();
    },
    leastCost: valueOrder.forced === 'on' ? 0 : candidates.cost,
    cost: (input, output) =>
      valueOrder.forced === 'on'
        ? 0
        : input + output + candidates.cost + SEARCH_COST * estimate().rows,
    step: () => ({ type: 'lookup', name: 'range scan', detail, needs: [], variables, find }),
  };
}

function shrunk(estimate: Estimate, share: number): Estimate {
  const rows = estimate.rows * share;
  const counts = [...estimate.distinct].map(([one, n]) => [one, Math.min(n, rows)] as const);
  return { ...estimate, rows, distinct: new Map(counts) };
}
