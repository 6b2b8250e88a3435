import { QuadcubeError } from '../runtime/errors.js';
import { iri, isAbsoluteIri, type Term } from '../rdf/term.js';
import { Snapshot, type SnapshotData } from '../store/snapshot.js';

/** The term for an IRI that a caller gave to name a graph or a cell. */
export function graphTerm(name: string): Term {
  if (isAbsoluteIri(name)) return iri(name);
  throw new QuadcubeError('syntax', `${JSON.stringify(name)} is not an absolute IRI.`);
}

/** The same, where the word `default` may stand for the default graph. */
export function graphName(name: string): Term {
  return name === 'default' ? name : graphTerm(name);
}

/** `graph` is an IRI, or `default`, which always exists. */
export function hasGraph(snapshot: SnapshotData, graph: string): boolean {
  return graph === 'default' || new Snapshot(snapshot).hasGraph(graphName(graph));
}
