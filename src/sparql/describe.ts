import { Kind } from '../rdf/kind.js';
import { atomsOf, iri, isBlankNode } from '../rdf/term.js';
import { RDF, rdf } from '../rdf/vocabulary.js';
import { gather, IdList, mapIds } from '../runtime/memory/buffers.js';
import { matchQuads } from '../store/match/match.js';
import { TupleIndex } from '../runtime/arrays/tuple-index.js';
import { isVariable, type Operand } from './algebra/algebra.js';
import type { Batch } from './batch.js';
import type { Triples } from './construct.js';
import type { Runtime } from './operators/operator.js';

const WHOLE_TRIPLES = { subjects: true, predicates: true, objects: true };

/**
 * The concise bounded description of each resource in the default graph: its triples, and in turn
 * those of the blank nodes they lead to and of the nodes that reify them. https://www.w3.org/submissions/CBD/
 */
export function* describe(
  resources: Operand[],
  solutions: Iterable<Batch>,
  runtime: Runtime,
): Generator<Triples> {
  const { tensor, dictionary, dataset, batchSize } = runtime;
  const seen = new TupleIndex();
  const queue = new IdList();
  const visit = (node: number) => {
    if (node !== 0 && seen.size === seen.add(node)) queue.push(node);
  };

  for (const resource of resources) if (!isVariable(resource)) visit(dictionary.find(resource));
  const slots = runtime.slots(resources.filter(isVariable));
  if (slots.length > 0)
    for (const { columns } of solutions) for (const slot of slots) columns[slot]?.forEach(visit);

  for (let done = 0; done < queue.length;) {
    const subjects = queue.view().subarray(done, done + batchSize);
    done += subjects.length;
    for (const triples of matchQuads(
      tensor,
      { size: subjects.length, subjects },
      dataset.defaultScope,
      WHOLE_TRIPLES,
    )) {
      for (const object of triples.objects) {
        const kind = dictionary.kind(object);
        if (kind === Kind.BlankNode) visit(object);
        if (kind !== Kind.TripleTerm) continue;
        for (const atom of atomsOf(dictionary.term(object)))
          if (isBlankNode(atom)) visit(dictionary.find(atom));
      }
      statementsOf(triples, runtime).forEach(visit);
      for (const reifiers of reifiersOf(triples, runtime)) reifiers.forEach(visit);
      yield triples;
    }
  }
}

/** The nodes that have one of the triples as their `rdf:reifies`. */
function* reifiersOf(
  triples: Triples,
  { tensor, dictionary, dataset }: Runtime,
): Generator<Uint32Array> {
  const predicates = dictionary.find(iri(rdf.reifies));
  if (predicates === 0) return;
  const columns = [triples.subjects, triples.predicates, triples.objects];
  // Not by `tripleTerm`, which throws where the object is nested as deeply as any may be.
  const objects = mapIds(triples.subjects, (_, row) =>
    dictionary.find(`<<( ${columns.map((ids) => dictionary.term(ids[row])).join(' ')} )>>`),
  ).filter((id) => id !== 0);
  if (objects.length === 0) return;
  const probes = { size: objects.length, predicates, objects };
  for (const found of matchQuads(tensor, probes, dataset.defaultScope, { subjects: true }))
    yield found.subjects;
}

/** The nodes that spell one of the triples out, with `rdf:subject`, `rdf:predicate` and `rdf:object`. */
function statementsOf(triples: Triples, { tensor, dictionary, dataset }: Runtime): number[] {
  const [subject, predicate, object] = ['subject', 'predicate', 'object'].map((name) =>
    dictionary.find(iri(RDF + name)),
  );
  const scope = dataset.defaultScope;
  const reifiers: number[] = [];
  const bySubject = { size: triples.size, predicates: subject, objects: triples.subjects };
  for (const candidates of matchQuads(tensor, bySubject, scope, { probes: true, subjects: true })) {
    const checks = new Uint8Array(candidates.size);
    for (const [predicates, column] of [
      [predicate, triples.predicates],
      [object, triples.objects],
    ] as const) {
      const probes = {
        size: candidates.size,
        subjects: candidates.subjects,
        predicates,
        objects: gather(column, candidates.probes),
      };
      for (const found of matchQuads(tensor, probes, scope, { probes: true }))
        for (const row of found.probes) checks[row]++;
    }
    reifiers.push(...candidates.subjects.filter((_, row) => checks[row] === 2));
  }
  return reifiers;
}
