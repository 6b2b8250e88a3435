/** The access path for a pattern whose object must lie in, at or near another geometry. */
import { ShapeCache } from '../../rdf/geometry/literals.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList } from '../../runtime/memory/buffers.js';
import { BATCH_SIZE, matchQuads, type Probes } from '../../store/match/match.js';
import type { AccessPath, Offer } from '../access/access-path.js';
import { isVariable, type Expression, type Variable } from '../algebra/algebra.js';
import { expressionVariables } from '../algebra/variables.js';
import { variablesOf, type QuadPattern } from '../planner/conjunction.js';
import { estimateTriple } from '../planner/estimates/estimate.js';
import type { Found } from '../planner/plan.js';
import type { Planning } from '../planner/planning.js';
import { KEPT_CHARACTERS } from './geo-functions.js';
import { geometryIndex, geometryLayersOf } from './geometry-index.js';
import { GeometrySearch } from './geometry-search.js';
import { spatialFilterOf, type SpatialFilter } from './spatial-filter.js';

export const spatialSearch: AccessPath = {
  offer(pattern, filters, planning) {
    const { subject, predicate, object } = pattern;
    if (geometryIndex.forced === 'off') return [];
    if (!isVariable(subject) || isVariable(predicate) || !isVariable(object)) return [];
    return filters.flatMap((expression) => {
      const filter = spatialFilterOf(expression, object);
      return filter ? offersOf(pattern, expression, filter, planning) : [];
    });
  },
};

function offersOf(
  pattern: QuadPattern,
  expression: Expression,
  filter: SpatialFilter,
  planning: Planning,
): Offer[] {
  const variables = variablesOf(pattern);
  const needs = [...expressionVariables(expression)].filter((one) => one !== pattern.object);
  const all = estimateTriple(pattern, pattern.graph, planning);
  // Counting would need the index, which the plan may never use. This guess makes the smaller side probe.
  const rows = Math.sqrt(all.rows);
  const distinct = new Map(
    [...all.distinct].map(([one, count]) => [
      one,
      needs.length > 0 ? count : Math.min(count, rows),
    ]),
  );
  const searches = (input: number) => (needs.length > 0 ? input : 1);
  const offer: Offer = {
    needs,
    variables,
    filters: [expression],
    isExact: 'relation' in filter,
    estimate: { ...all, rows, distinct },
    cost: (input, output) =>
      geometryIndex.forced === 'on' ? 0 : (input + searches(input) * rows + output) / 2,
    step: () => ({
      type: 'lookup',
      name: 'spatial search',
      detail: `${pattern.subject} ${pattern.predicate} ${pattern.object} by geof:${filter.name}`,
      needs,
      variables,
      find: finder(pattern, filter, needs, planning),
    }),
  };
  return [offer];
}

/** The index gives objects. The store gives their quads, and so sees to graphs and to what the delta has removed. */
function finder(
  pattern: QuadPattern,
  filter: SpatialFilter,
  needs: Variable[],
  planning: Planning,
) {
  const { tensor, dictionary } = planning;
  const predicate = planning.constant(pattern.predicate).id;
  const hasGraph = isVariable(pattern.graph.name ?? '');
  const wanted = { probes: true, subjects: true, objects: true, graphs: hasGraph };
  const cache = new ShapeCache(KEPT_CHARACTERS, (id: number) => dictionary.term(id));
  const terms = { dictionary, cache };
  let searches: GeometrySearch[] | undefined;

  function* matching(probes: Probes, owners: Uint32Array): Generator<Found> {
    const { scope } = pattern.graph;
    for (const matches of matchQuads(tensor, { ...probes, predicates: predicate }, scope, wanted)) {
      const columns = [matches.subjects, matches.objects, ...(hasGraph ? [matches.graphs] : [])];
      yield { probes: gather(owners, matches.probes), columns };
    }
  }

  return function* find(given: Uint32Array[], size: number): Generator<Found> {
    searches ??= geometryLayersOf(predicate, tensor, terms).map(
      (layer) => new GeometrySearch(filter, layer, terms),
    );
    let row = 0;
    const probe = (variable: Variable) => given[needs.indexOf(variable)][row];
    while (row < size) {
      const [found, owners] = [new IdList(), new IdList()];
      for (; row < size && found.length < BATCH_SIZE; row++) {
        if (row % 16 === 0) checkBudget();
        if (given.some((ids) => ids[row] === 0)) yield* matching({ size: 1 }, Uint32Array.of(row));
        else for (const search of searches) search.find(probe, found);
        while (owners.length < found.length) owners.push(row);
      }
      if (found.length > 0)
        yield* matching({ size: found.length, objects: found.view() }, owners.ids);
    }
  };
}
