import { select } from '../api/sparql.js';
import { useSession } from '../session.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { isWritable, listed } from './lookup.js';
import { iriOf } from './term.js';

const NONE: string[][] = [];

/** Pairs of a node and a class that it has in any graph, in the order of the classes. */
export function useTypings(iris: string[]): string[][] {
  const { dataset } = useSession();
  const wanted = [...new Set(iris)].filter(isWritable);
  const nodes = `VALUES ?node { ${listed(wanted)} }`;
  const query = `SELECT DISTINCT ?node ?class {
    { ${nodes} ?node a ?class } UNION { ${nodes} GRAPH ?g { ?node a ?class } } FILTER isIRI(?class)
  } ORDER BY ?class`;
  const load = async (signal: AbortSignal) =>
    wanted.length === 0
      ? NONE
      : (await select(dataset.name, query, signal)).map((row) => row.map(iriOf));
  return useLoaded(load, [dataset, query]).value ?? NONE;
}
