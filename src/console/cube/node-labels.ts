import { useMemo } from 'preact/hooks';
import { select } from '../api/sparql.js';
import { useSession } from '../session.js';
import { isWritable } from '../terms/labels.js';
import { shortName } from '../terms/names.js';
import { iriOf, isIri } from '../terms/term.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { isOpaque } from './cube-labels.js';
import { useShortLabels } from './short-labels.js';

/** As `useShortLabels`. A hash alone says nothing, so a node without a label has its class before it. */
export function useNodeLabels(iris: string[]): ReadonlyMap<string, string> {
  const { dataset } = useSession();
  const opaque = [...new Set(iris.filter((iri) => isOpaque(iri) && isWritable(iri)))];
  const { value: typings } = useLoaded(
    async (signal) => {
      if (opaque.length === 0) return undefined;
      const nodes = `VALUES ?s { ${opaque.map((iri) => `<${iri}>`).join(' ')} }`;
      const query = `SELECT ?s (MIN(?class) AS ?least) {
        { ${nodes} ?s a ?class } UNION { ${nodes} GRAPH ?g { ?s a ?class } }
      } GROUP BY ?s`;
      const rows = await select(dataset.name, query, signal);
      return rows.filter((row) => row.every(isIri)).map((row) => row.map(iriOf));
    },
    [dataset, opaque.join(' ')],
  );
  const labels = useShortLabels([...iris, ...(typings?.map(([, type]) => type) ?? [])]);
  return useMemo(() => {
    const named = new Map(labels);
    for (const [iri, type] of typings ?? [])
      if (labels.get(iri) === shortName(iri))
        named.set(iri, `${labels.get(type)} ${shortName(iri).slice(0, 8)}`);
    return named;
  }, [labels, typings]);
}
