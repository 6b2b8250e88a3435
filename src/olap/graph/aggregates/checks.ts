/** What the predicates of a dataset say about a step's aggregates, on either back end. */
import { iri, type Term } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { metaLinks } from '../../cube/meta-graphs.js';
import { TYPE } from '../../cube/vocabulary.js';
import { Facts, pathOf, predicatesOf } from '../../definition/facts.js';
import { definedSource, routesOf } from '../../definition/measure-values.js';
import { storedDefinition } from '../../definition/stored.js';
import { wrongParameter } from '../../refusal.js';
import type { ScopeParameters } from '../scope.js';
import { aggregatedAgain, UNUSED_AGGREGATE } from './messages.js';
import { givenAggregates, groupLink, type AggregatingStep } from './parameters.js';
import { resolveAggregates, type Aggregate } from './resolve.js';
import { partialsStart } from './stored-partials.js';

/** The quads of each predicate. */
export type PredicateSizes = ReadonlyMap<Term, number>;

export function predicateSizes({ tensor, dictionary }: Snapshot): PredicateSizes {
  return new Map(
    [...tensor.slices()].map((slice) => [dictionary.term(slice.predicate), slice.size]),
  );
}

export function checkAggregates(step: AggregatingStep & ScopeParameters, snapshot: Snapshot): void {
  const aggregates = resolveAggregates(step, snapshot);
  if (new Set(aggregates.map(({ result }) => result)).size < aggregates.length) {
    throw wrongParameter('aggregates', 'Two of them have the same property for their results.');
  }
  if ((step.cells ?? step.graphs) && aggregates.some(({ measure }) => measure !== undefined)) {
    const problem = 'A measure is computed for all cells at once. Run "slice-dice" first instead.';
    throw wrongParameter(step.cells ? 'cells' : 'graphs', problem);
  }
}

/** Those that can have an effect. */
export function activeAggregates(
  step: AggregatingStep,
  snapshot: Snapshot,
  sizes: PredicateSizes,
): { aggregates: Aggregate[]; warnings: Warning[] } {
  const warnings: Warning[] = [];
  const spared = groupLink(step);
  const isRewritten = (property: Term) =>
    !spared ||
    (property !== TYPE && property !== spared && (step.properties?.includes(property) ?? true));
  const aggregates = resolveAggregates(step, snapshot).filter((aggregate) => {
    const { property, partials, measure } = aggregate;
    const hasPartials = partials !== undefined && sizes.has(partials);
    if (measure !== undefined && !hasPartials) checkFactsAreWhole(measure, snapshot, sizes);
    if (property === undefined) return true;
    warnings.push(...earlierResults(aggregate, property, sizes));
    if (isRewritten(property) && (sizes.has(property) || hasPartials)) return true;
    warnings.push({ ...UNUSED_AGGREGATE, count: 1, example: property });
    return false;
  });
  return { aggregates, warnings };
}

/** No two source cells have the same partial result, so an intersection would lose them all. */
export function checkIntersection(aggregates: Aggregate[], sizes: PredicateSizes): void {
  const earlier = aggregates.find(({ partials }) => partials && sizes.has(partials));
  if (!earlier) return;
  const problem = `${earlier.result} has results of an earlier step, which an intersection cannot combine.`;
  throw wrongParameter('method', problem);
}

function checkFactsAreWhole(measure: string, snapshot: Snapshot, sizes: PredicateSizes): void {
  if (sizes.has(iri(qc.facts))) {
    const problem =
      'Summaries have replaced the facts. A roll-up without "abstraction" combines them.';
    throw wrongParameter('measure', problem);
  }
  const { dictionary } = snapshot;
  const grouped = metaLinks(snapshot, [iri(qc.grouped)]).targets;
  const example = routesOf(definedSource(new Facts(snapshot, storedDefinition(snapshot)!), measure))
    .flatMap((route) => predicatesOf(pathOf(route)))
    .find((property) => grouped.includes(dictionary.find(property)));
  if (!example) return;
  const problem = `An earlier step took ${example} from the facts without computing "${measure}". Give that step the same aggregate.`;
  throw wrongParameter('measure', problem);
}

const changesOnRepeat = (name: string) => name !== 'sum' && name !== 'min' && name !== 'max';

function earlierResults(own: Aggregate, property: Term, sizes: PredicateSizes): Warning[] {
  if (!changesOnRepeat(own.function)) return [];
  const start = partialsStart(own.function, property);
  return [...sizes.keys()].some((other) => other.startsWith(start) && other !== own.partials)
    ? [{ ...aggregatedAgain(own.function, property), count: 1, example: property }]
    : [];
}

/** Without `as` a result leaves no trace in the data, so only the steps before it can tell. */
export function resultsOfEarlierSteps(step: AggregatingStep, before: AggregatingStep[]): Warning[] {
  const earlier = before.flatMap(givenAggregates).filter(({ as }) => as === undefined);
  return givenAggregates(step).flatMap(({ property, function: name }) =>
    property &&
    name &&
    changesOnRepeat(name) &&
    earlier.some((other) => other.property === property && other.function === name)
      ? [{ ...aggregatedAgain(name, property), count: 1, example: property }]
      : [],
  );
}
