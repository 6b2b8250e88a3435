/** Derivations in terms, with the graphs and cells that assert their leaves. */
import { cubeOf } from '../../olap/cube/cube.js';
import { STANDARD_PREFIXES } from '../../olap/parameters/prefixes.js';
import { iriValue, isIri, type Term } from '../../rdf/term.js';
import { explain, findContradictions, type Step } from '../../reasoning/closure/derivations.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { parseQuery } from '../../sparql/algebra/parse-query.js';
import { isVariable } from '../../sparql/algebra/algebra.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { DatasetClosure } from './dataset-closure.js';
import { contextOfGraph, graphOfContext, MERGED } from './graph-order.js';
import type { Contradictions, Derivation, DerivationStep } from './options.js';

/** `text` is in SPARQL's syntax, with the dataset's prefixes. A blank node is the stored one of that label. */
export function parseTriple(text: string, snapshot: Snapshot): Term[] {
  const prefixes = { ...STANDARD_PREFIXES, ...snapshot.data.prefixes };
  const query = parseQuery(`CONSTRUCT {\n${text}\n} {}`, { prefixes });
  const triples = query.form === 'construct' ? query.template : [];
  const terms = triples.flatMap(({ subject, predicate, object }) => [subject, predicate, object]);
  if (terms.length === 3 && !terms.some(isVariable)) return terms;
  throw new QuadcubeError('invalid', 'Ask about one triple without variables, such as :rex a :Dog');
}

/** The contexts that make up what is known in a graph, its own first. */
function contextsOf(kept: DatasetClosure, name: Term): number[] {
  if (kept.request.merged) return [MERGED];
  const own = contextOfGraph(kept.graphOf(name));
  return name === 'default' ? [own] : [own, ...kept.order.global];
}

export function why(
  kept: DatasetClosure,
  triple: Term[],
  graph: Term,
  source: Snapshot,
): Derivation {
  const [subject, predicate, object] = triple.map((term) => kept.dictionary.find(term));
  const relation = kept.closure.facts.relations.get(predicate);
  const rows = contextsOf(kept, graph).map(
    (context) => relation?.find(subject, object, context) ?? -1,
  );
  const row = rows.find((one) => one >= 0);
  if (!relation || row === undefined) return { holds: false, steps: [] };
  const { steps } = explain(kept.closure, [{ relation, row }]);
  return { holds: true, steps: steps.map((step) => describe(step, kept, source)) };
}

/** Without a graph, those of every graph. */
export function contradictions(
  kept: DatasetClosure,
  limit: number,
  graph: Term | undefined,
  source: Snapshot,
): Contradictions {
  const contexts = graph === undefined ? undefined : contextsOf(kept, graph);
  const counts = (context: number) => contexts?.includes(context) ?? true;
  const { found, hasMore } = findContradictions(kept.closure, limit, counts);
  const { steps, places } = explain(
    kept.closure,
    found.flatMap(({ premises }) => premises),
  );
  let next = 0;
  return {
    contradictions: found.map(({ rule, premises }) => ({
      rule,
      premises: premises.map(() => places[next++]),
    })),
    hasMore,
    steps: steps.map((step) => describe(step, kept, source)),
  };
}

const nameOf = (term: Term) => (isIri(term) ? iriValue(term) : term);

function describe(
  { quad, rule, premises }: Step,
  kept: DatasetClosure,
  source: Snapshot,
): DerivationStep {
  const triple = kept.dictionary.terms(quad.slice(0, 3)) as DerivationStep['triple'];
  if (rule !== undefined) return { triple, rule, premises };
  const { dictionary, tensor } = source;
  const [subject, predicate, object] = triple.map((term) => dictionary.find(term));
  const holder = tensor.delta.sliceDeltas.get(predicate) ?? tensor.slice(predicate);
  const sources = Array.from(holder?.graphsOf(subject, object) ?? []).flatMap((graph) => {
    const name = graph === DEFAULT_GRAPH ? 'default' : dictionary.term(graph);
    const own = kept.graphOf(name);
    if (quad[3] === MERGED ? !kept.isMerged(own) : own !== graphOfContext(quad[3])) return [];
    return [{ graph: nameOf(name), ...cellOf(graph, source) }];
  });
  return { triple, sources };
}

/** A cube that is refused has no cells, which is no reason to withhold a derivation. */
function cellOf(graph: number, source: Snapshot): { cell?: string } {
  if (graph === DEFAULT_GRAPH) return {};
  try {
    const cube = cubeOf(source);
    const cell = cube.ownerOf(graph);
    return cell === ABSENT ? {} : { cell: nameOf(source.dictionary.term(cube.cells[cell])) };
  } catch (error) {
    if (error instanceof QuadcubeError && error.code === 'invalid') return {};
    throw error;
  }
}
