import { select } from '../api/sparql.js';
import { useSession } from '../session.js';
import { isWritable } from '../terms/labels.js';
import { useLabels } from '../terms/name.js';
import { iriOf } from '../terms/term.js';
import { useLoaded } from '../widgets/use-loaded.js';

/** What each node is, in words. It says more than a generated IRI without a label does. */
export function useClasses(iris: string[]): (iri: string) => string {
  const { dataset } = useSession();
  const terms = [...new Set(iris)].filter(isWritable).map((iri) => `<${iri}>`);
  const nodes = `VALUES ?node { ${terms.join(' ')} }`;
  const query = `SELECT DISTINCT ?node ?class {
    { ${nodes} ?node a ?class } UNION { ${nodes} GRAPH ?g { ?node a ?class } } FILTER isIRI(?class)
  } ORDER BY ?class`;
  const { value: rows = [] } = useLoaded(
    async (signal) => (terms.length > 0 ? select(dataset.name, query, signal) : []),
    [dataset, query],
  );
  const labels = useLabels(rows.map(([, type]) => iriOf(type)));
  return (iri) =>
    rows
      .filter(([node]) => iriOf(node) === iri)
      .map(([, type]) => labels.get(iriOf(type)))
      .slice(0, 3)
      .join(', ');
}
