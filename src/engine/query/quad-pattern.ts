import type * as RDF from '@rdfjs/types';
import { QuadcubeError } from '../../runtime/errors.js';
import { fromRdfjs } from '../../rdf/rdfjs.js';
import type { QuadPattern } from './export-tasks.js';

const hasVariable = (term: RDF.Term): boolean =>
  term.termType === 'Quad'
    ? [term.subject, term.predicate, term.object].some(hasVariable)
    : term.termType === 'Variable';

/** The arguments of an RDF/JS `match`, or nothing if one of them is a term that no dataset holds. */
export function quadPattern(
  ...[subject, predicate, object, graph]: Parameters<RDF.Source['match']>
): QuadPattern | undefined {
  const term = (given?: RDF.Term | null) =>
    !given || given.termType === 'Variable' ? undefined : fromRdfjs(given);
  if (object?.termType === 'Quad' && hasVariable(object)) {
    const message = 'match takes no variable inside a triple term. Use a SPARQL query for that.';
    throw new QuadcubeError('unsupported', message);
  }
  try {
    return {
      subject: term(subject),
      predicate: term(predicate),
      object: term(object),
      graph: graph?.termType === 'DefaultGraph' ? 'default' : term(graph),
    };
  } catch (error) {
    if (error instanceof QuadcubeError) return undefined;
    throw error;
  }
}
