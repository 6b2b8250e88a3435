/** A dataset may know thousands of prefixes, so what a writer makes of them is made once, and not for each query. */
import { Recent } from '../../runtime/recent.js';

type Prefixes = Record<string, string>;

/** `make`, remembered for each object of prefixes. Such an object must never change. */
export function perPrefixes<Made>(
  make: (prefixes: Prefixes) => Made,
): (prefixes: Prefixes) => Made {
  const made = new WeakMap<Prefixes, Made>();
  return (prefixes) => {
    if (!made.has(prefixes)) made.set(prefixes, make(prefixes));
    return made.get(prefixes)!;
  };
}

/** Clients repeat a few lists of declarations. */
const MOST_MERGES = 8;
const mergesOf = perPrefixes(() => new Recent<Prefixes>(MOST_MERGES));

/** The dataset's prefixes with a query's own, which win. The same two give the same object. */
export function mergePrefixes(stored: Prefixes, own: Prefixes): Prefixes {
  if (Object.entries(own).every(([name, namespace]) => stored[name] === namespace)) return stored;
  const [merges, key] = [mergesOf(stored), JSON.stringify(own)];
  let merged = merges.get(key);
  if (!merged) merges.set(key, (merged = { ...stored, ...own }));
  return merged;
}
