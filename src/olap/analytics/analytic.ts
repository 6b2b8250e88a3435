/** What the graph analytics share: which triples are edges, and how values become triples. */
import { z } from 'zod';
import { iri, type Term } from '../../rdf/term.js';
import type { Snapshot } from '../../store/snapshot.js';
import { TYPE } from '../cube/vocabulary.js';
import { graphsInScope, otherThanMeta, scoped, type ScopeParameters } from '../graph/scope.js';
import { PARTIAL_START } from '../graph/aggregates/stored-partials.js';
import { MEMBERS, STATEMENT_PARTS } from '../network/vocabulary.js';
import type { Operator, Rounds } from '../operator.js';
import { choice, iriParameter } from '../parameters/schemas.js';
import { wrongParameter } from '../refusal.js';
import { edgesOf, type Edges } from './edges.js';
import { keyedEdges } from './keyed-edges.js';
import { quadsOf, type NodeValues } from './node-values.js';
import type { WeightParameters } from './weight-parameters.js';

const NAMESPACE = 'urn:quadcube:';
const GRAPH = iri(`${NAMESPACE}analytics`);

export interface CommonParameters extends ScopeParameters, WeightParameters {
  properties?: Term[];
  property?: Term;
  graph?: Term;
  per?: 'cell';
}

interface Analytic<Shape extends z.ZodRawShape, State extends NodeValues> {
  name: string;
  summary: string;
  shape: Shape;
  check?(step: CommonParameters & z.output<z.ZodObject<Shape>>): void;
  /** May change `edges`. Without `rounds`, it gives the final values. */
  begin(edges: Edges, step: z.output<z.ZodObject<Shape>>, snapshot: Snapshot): State;
  rounds?: Rounds<State>;
}

export function defineAnalytic<Shape extends z.ZodRawShape, State extends NodeValues>(
  analytic: Analytic<Shape, State>,
) {
  const { name, summary, shape, rounds } = analytic;
  const parameters = scoped({
    ...shape,
    properties: z
      .array(iriParameter)
      .optional()
      .describe('The predicates whose triples are edges. By default, any but rdf:type.'),
    property: iriParameter
      .optional()
      .describe(`Links each node to its value. By default, ${NAMESPACE}${name}.`),
    graph: iriParameter.optional().describe(`Takes the values. By default, ${NAMESPACE}analytics.`),
    per: choice('unit', ['cell'])
      .optional()
      .describe('Analyses each module in scope by itself, and adds its values to it.'),
  });
  type Step = CommonParameters & z.output<z.ZodObject<Shape>>;
  const operator: Omit<Operator<z.ZodType<Step>>, 'parameters'> = {
    summary,
    check(step, snapshot) {
      checkCommon(step);
      analytic.check?.(step);
      graphsOf(snapshot, step);
    },
    passes: [
      {
        begin(step, snapshot) {
          const edges = edgesIn(snapshot, step);
          return { modules: edges.modules, ...analytic.begin(edges, step, snapshot) };
        },
        rounds,
        derive({ property = iri(NAMESPACE + name), graph = GRAPH }, work, state: State) {
          if (state.warning && work.part === 0) work.warn(state.warning);
          return quadsOf(state, { property, graph }, work);
        },
      },
    ],
  };
  return { ...operator, parameters };
}

function checkCommon(step: CommonParameters): void {
  const idle = (['parallel', 'defaultWeight'] as const).find((key) => step[key] !== undefined);
  if (idle && !step.weight) throw wrongParameter(idle, 'It has no effect without "weight".');
  if (step.per && step.graph)
    throw wrongParameter('graph', 'With "per", each module takes its own values.');
}

/** What a step keeps for a later one is no edge. Nor, with weights, is the link from an annotation to its edge. */
export function isEdgePredicate({ properties, weight }: CommonParameters, name: Term): boolean {
  if (properties) return properties.includes(name);
  if (weight && (STATEMENT_PARTS.includes(name) || name.startsWith(PARTIAL_START))) return false;
  return name !== TYPE && name !== MEMBERS;
}

function graphsOf(snapshot: Snapshot, step: CommonParameters): number[] {
  const isGiven = step.per ?? step.cells ?? step.levels ?? step.graphs;
  return Array.from(isGiven ? graphsInScope(snapshot, step) : otherThanMeta(snapshot));
}

function edgesIn(snapshot: Snapshot, step: CommonParameters): Edges {
  const { dictionary, tensor } = snapshot;
  const predicates = [...tensor.predicates].filter((id) =>
    isEdgePredicate(step, dictionary.term(id)),
  );
  const graphs = graphsOf(snapshot, step);
  return (step.weight ?? step.per)
    ? keyedEdges(snapshot, predicates, graphs, step)
    : edgesOf(snapshot, predicates, graphs);
}
