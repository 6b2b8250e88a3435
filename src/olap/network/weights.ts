/** The `weights` of the two grouping abstractions. */
import { z } from 'zod';
import { Kind } from '../../rdf/kind.js';
import type { Term } from '../../rdf/term.js';
import { TYPE } from '../cube/vocabulary.js';
import { factTest } from '../cube/merge/facts-in-cells.js';
import {
  givenAggregates,
  groupLink,
  type AggregatingStep,
} from '../graph/aggregates/parameters.js';
import { PARTIAL_START } from '../graph/aggregates/stored-partials.js';
import { Replacer, type Grouping } from '../graph/grouping.js';
import type { Work } from '../operator.js';
import { object } from '../parameters/schemas.js';
import { KeyedLists } from '../rows/keyed-lists.js';
import { allBatches } from '../rows/quad-batches.js';
import { Annotations, forEachQuad, valuesOf, type Edge } from './annotations.js';
import { EDGE_COUNT, edgeAggregatesParameter } from './edge-aggregates.js';
import { stateTerm } from './edge-results.js';
import { EdgeTotals, reifierMaker } from './edge-totals.js';
import { inPlace, type Homes } from './homes.js';
import { REPEATED_EDGES, WEIGHTS_LEFT_BEHIND } from './messages.js';
import { STATEMENT_PARTS } from './vocabulary.js';

export const weightsParameter = z
  .union(
    [
      z.boolean(),
      object({
        aggregates: edgeAggregatesParameter.describe(
          "Values of the edges' annotations that become one.",
        ),
      }),
    ],
    { error: 'It must be true, false, or an object with "aggregates".' },
  )
  .optional()
  .describe(
    'Counts the individuals of each group, and annotates each edge with the edges that became it.',
  );

export type WeighingStep = AggregatingStep & { weights?: z.output<typeof weightsParameter> };

export const aggregatesOnEdges = ({ weights }: WeighingStep) =>
  typeof weights === 'object' ? weights.aggregates : undefined;

/** Whether the step may rewrite the predicate's triples, and takes them for edges. */
export function isWeighed(step: WeighingStep, predicate: Term): boolean {
  const aggregated = givenAggregates(step).flatMap(({ property, as }) => [property, as]);
  return (
    ![TYPE, groupLink(step), ...STATEMENT_PARTS, ...aggregated].includes(predicate) &&
    !predicate.startsWith(PARTIAL_START) &&
    (step.properties?.includes(predicate) ?? true)
  );
}

function weighedPredicates(step: WeighingStep, { snapshot: { tensor, dictionary } }: Work) {
  return [...tensor.predicates].filter((id) => isWeighed(step, dictionary.term(id)));
}

/** Writes the annotations of the edges to come. Gives the grouping for all else, which passes over the old ones. */
export function weighEdges(step: WeighingStep, given: Grouping, work: Work): Grouping {
  if (step.weights === undefined && work.part === 0) warnOfWeightsLeft(step, given, work);
  if (!step.weights) return given;
  const predicates = weighedPredicates(step, work);
  const annotations = new Annotations(work.snapshot, predicates);
  const goes = annotations.isReifier;
  const grouping: Grouping = {
    ...given,
    goes,
    find(individual, graph, groups) {
      if (goes(individual, graph)) groups.length = 0;
      else given.find(individual, graph, groups);
    },
  };
  for (const { predicate, subjects, objects, graphs } of allBatches(work.snapshot.tensor, work)) {
    graphs.forEach((graph, row) => {
      if (given.scope.has(graph) && goes(subjects[row], graph))
        work.builder.removed.push(subjects[row], predicate, objects[row], graph);
    });
  }
  // Any edge may become any other, so one portion does them all.
  if (work.part !== work.parts - 1) return grouping;
  const replacer = new Replacer(grouping);
  const totals = new EdgeTotals(aggregatesOnEdges(step), inPlace(given.scope), work);
  totals.addEdges(predicates, annotations, goes, ([subject, predicate, object], graph) => {
    replacer.replace(subject, object, graph);
    const objects = [...replacer.objects.view()];
    return [...replacer.subjects.view()].flatMap((s) =>
      objects.map((o): Edge => [s, predicate, o]),
    );
  });
  totals.write();
  return grouping;
}

function warnOfWeightsLeft(step: WeighingStep, grouping: Grouping, work: Work): void {
  const { snapshot } = work;
  const counts = valuesOf(snapshot, EDGE_COUNT.states);
  if (counts.isEmpty) return;
  const replacer = new Replacer(grouping);
  let [count, example] = [0, ''];
  new Annotations(snapshot, weighedPredicates(step, work)).forEach((edge, reifier, graph) => {
    if (!grouping.scope.has(graph) || !counts.has(reifier, graph)) return;
    if (!replacer.replace(edge[0], edge[2], graph)) return;
    if (count++ === 0) example = snapshot.dictionary.terms(edge).join(' ');
  });
  if (count > 0) work.warn({ ...WEIGHTS_LEFT_BEHIND, count, example });
}

/**
 * The first half of a roll-up makes equal edges one. So each bare edge that may meet another, or goes
 * to several targets, takes along an annotation that counts it. The second half replaces them all.
 */
export function annotateSources(step: WeighingStep, homes: Homes, work: Work): void {
  const { snapshot, builder } = work;
  const predicates = weighedPredicates(step, work);
  const annotations = new Annotations(snapshot, predicates);
  const isFact = factTest(snapshot);
  const reify = reifierMaker(builder);
  const [states, once] = [EDGE_COUNT.states, stateTerm({ count: 1 })].map((term) =>
    builder.dictionary.intern(term),
  );
  const met = new KeyedLists(4);
  let [count, example] = [0, ''];
  for (const predicate of predicates) {
    forEachQuad(snapshot, predicate, (subject, object, graph, isRepeated) => {
      if (snapshot.dictionary.kind(object) > Kind.Iri || isFact(subject)) return;
      const [edge, own]: [Edge, number[]] = [[subject, predicate, object], homes(graph)];
      if ((!isRepeated && own.length < 2) || annotations.of(edge, graph).length > 0) return;
      for (const home of own) {
        builder.added.push(reify(edge, graph, home), states, once, home);
        if (!met.has(...edge, home)) met.add(0, ...edge, home);
        else if (count++ === 0) example = snapshot.dictionary.terms(edge).join(' ');
      }
    });
  }
  if (count > 0 && step.distinct === undefined) work.warn({ ...REPEATED_EDGES, count, example });
}
