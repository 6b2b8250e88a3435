import { useLabels } from '../terms/name.js';
import { useTypings } from '../terms/typings.js';

/** What each node is, in words. It says more than a generated IRI without a label does. */
export function useClasses(iris: string[]): (iri: string) => string {
  const typings = useTypings(iris);
  const labels = useLabels(typings.map(([, type]) => type));
  return (iri) =>
    typings
      .filter(([node]) => node === iri)
      .map(([, type]) => labels.get(type))
      .slice(0, 3)
      .join(', ');
}
