import { useMemo } from 'preact/hooks';
import { shortName } from '../terms/names.js';
import { useTypings } from '../terms/typings.js';
import { isOpaque } from './cube-labels.js';
import { useShortLabels } from './short-labels.js';

/** As `useShortLabels`. A hash alone says nothing, so a node without a label has its first class before it. */
export function useNodeLabels(iris: string[]): ReadonlyMap<string, string> {
  const typings = useTypings(iris.filter(isOpaque));
  const labels = useShortLabels([...iris, ...typings.map(([, type]) => type)]);
  return useMemo(() => {
    const named = new Map(labels);
    for (const [iri, type] of typings)
      if (named.get(iri) === shortName(iri))
        named.set(iri, `${labels.get(type)} ${shortName(iri).slice(0, 8)}`);
    return named;
  }, [labels, typings]);
}
