/** A defined cube remembers which predicates were updated since it was built, so that its tables can warn. */
import { iri, type Term } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import { nameOfSegment, SparkSnapshot } from './snapshot.js';

/** `result`, which an update made of `source`, with each predicate whose quads are stored anew. */
export function notingUpdate(source: SparkSnapshot, result: SparkSnapshot): SparkSnapshot {
  if (result === source || !source.predicates.has(iri(qc.definition))) return result;
  const placeOf = ({ data }: SparkSnapshot, predicate: Term) =>
    data.segments.flatMap((own) => (own.counts[predicate] ? nameOfSegment(own) : [])).join();
  const changed = [...source.predicates.keys(), ...result.predicates.keys()].filter(
    (predicate) => placeOf(source, predicate) !== placeOf(result, predicate),
  );
  const updated = [...new Set([...(source.data.updated ?? []), ...changed])];
  return new SparkSnapshot({ ...result.data, updated });
}

/** For a snapshot whose facts have just been placed. */
export function asBuilt(snapshot: SparkSnapshot): SparkSnapshot {
  const { updated, ...data } = snapshot.data;
  return updated ? new SparkSnapshot(data) : snapshot;
}
