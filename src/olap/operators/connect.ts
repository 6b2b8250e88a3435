import type { z } from 'zod';
import { Kind } from '../../rdf/kind.js';
import { literal, literalParts } from '../../rdf/term.js';
import { TYPE } from '../cube/vocabulary.js';
import { IriGenerator } from '../generated-iris.js';
import { markGrouped } from '../graph/grouped.js';
import { scoped, scopeOf } from '../graph/scope.js';
import { checkSelection, conditionsOf, Selection, selectionShape } from '../graph/selection.js';
import { Annotations, forEachQuad, valuesOf, type Edge } from '../network/annotations.js';
import { edgeAggregatesParameter } from '../network/edge-aggregates.js';
import { EdgeTotals } from '../network/edge-totals.js';
import { inPlace, type Homes } from '../network/homes.js';
import { UNCONNECTED } from '../network/messages.js';
import { LABEL } from '../network/vocabulary.js';
import { defineOperator, type Work } from '../operator.js';
import { iriParameter } from '../parameters/schemas.js';
import { KeyedLists } from '../rows/keyed-lists.js';

export const connectShape = {
  from: iriParameter.describe("An individual's value of this property is where its edge starts."),
  to: iriParameter.describe('Its value of this one is where the edge ends.'),
  predicate: iriParameter.describe('The predicate of the edges.'),
  aggregates: edgeAggregatesParameter.describe("The individuals' values that become one."),
  ...selectionShape,
};

const parameters = scoped(connectShape);

type Parameters = z.output<typeof parameters>;

export const connect = defineOperator({
  summary: 'Turns individuals into edges between two of their values, with their count.',
  parameters,
  check: checkSelection,
  passes: [
    {
      derive: (step, work) => connectIndividuals(step, inPlace(scopeOf(work.snapshot, step)), work),
      whole: true,
    },
  ],
});

/** For one worker alone. */
export function connectIndividuals(step: Parameters, homes: Homes, work: Work): void {
  const { snapshot, builder } = work;
  const { dictionary, added } = builder;
  const selection = new Selection(snapshot, step);
  const totals = new EdgeTotals(step.aggregates, homes, work);
  const predicate = dictionary.intern(step.predicate);
  const nodeFor = nodeMaker(homes, work);
  const ends = valuesOf(snapshot, step.to);
  const connected = new KeyedLists(2);
  forEachQuad(snapshot, dictionary.find(step.from), (individual, start, graph, isRepeated) => {
    const own = homes(graph);
    if (own.length === 0 || !selection.has(individual, graph)) return;
    for (const end of ends.get(individual, graph)) {
      const edge: Edge = [nodeFor(start, graph), predicate, nodeFor(end, graph)];
      for (const home of own) added.push(...edge, home);
      totals.addIndividual(edge, individual, graph, isRepeated);
      connected.add(0, individual, graph);
    }
  });

  const annotations = new Annotations(snapshot, [predicate]);
  const goes = (subject: number, graph: number) =>
    connected.has(subject, graph) || annotations.isReifier(subject, graph);
  totals.addEdges([predicate], annotations, goes);
  totals.write();
  removeTriples(step, { homes, connected, annotations, selection }, work);
}

/** A value that cannot be a subject gets a node, with the value's text as its label. */
function nodeMaker(homes: Homes, { builder: { dictionary, added } }: Work) {
  const generator = new IriGenerator(dictionary, 'value');
  return (value: number, graph: number): number => {
    const kind = dictionary.kind(value);
    if (kind <= Kind.Iri) return value;
    const node = generator.add(value).intern();
    if (kind === Kind.TripleTerm) return node;
    const text = literal(literalParts(dictionary.term(value)).lexical);
    for (const home of homes(graph))
      added.push(node, dictionary.intern(LABEL), dictionary.intern(text), home);
    return node;
  };
}

interface Outcome {
  homes: Homes;
  /** By individual and module. */
  connected: KeyedLists;
  annotations: Annotations;
  selection: Selection;
}

/** The old annotations go, and the individuals keep only their types. Warns of those that stay whole. */
function removeTriples(step: Parameters, outcome: Outcome, work: Work): void {
  const { homes, connected, annotations, selection } = outcome;
  const { snapshot, builder } = work;
  const [type, from, to] = [TYPE, step.from, step.to].map((one) => snapshot.dictionary.find(one));
  const isChosen = conditionsOf(step).length > 0;
  const [changed, unconnected] = [new Set<number>(), new KeyedLists(2)];
  let [count, example] = [0, 0];
  for (const predicate of snapshot.tensor.predicates) {
    const isEnd = predicate === from || predicate === to;
    forEachQuad(snapshot, predicate, (subject, object, graph, isRepeated) => {
      const isTaken = predicate !== type && connected.has(subject, graph);
      if (isTaken) changed.add(predicate);
      if (isTaken || annotations.isReifier(subject, graph)) {
        for (const home of homes(graph)) builder.removed.push(subject, predicate, object, home);
        return;
      }
      const own = homes(graph);
      // In a merge, another source's removal of the same triple would take this one too.
      if (isRepeated) for (const home of own) builder.added.push(subject, predicate, object, home);
      if (own.length === 0 || predicate === type || !(isEnd || isChosen)) return;
      if (!selection.has(subject, graph) || unconnected.has(subject, graph)) return;
      unconnected.add(0, subject, graph);
      if (count++ === 0) example = subject;
    });
  }
  if (count > 0) work.warn({ ...UNCONNECTED, count, example: snapshot.dictionary.term(example) });
  markGrouped(step, [...changed], work);
}
