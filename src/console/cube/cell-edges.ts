import type { Cell } from '../api/shapes.js';
import { AS_STORED, select } from '../api/sparql.js';
import { MOST_EDGES, type Edge } from '../drawing/layout.js';

/**
 * One page of the triples of a cell, and then of those that it inherits from. Each module is in the
 * order of its subjects, so a page shows some things whole rather than one property of many.
 */
export async function edgesOf(
  dataset: string,
  cells: Cell[],
  start: number,
  signal: AbortSignal,
): Promise<Edge[]> {
  const modules = cells.flatMap((cell, i) => [
    { graph: cell.module, size: cell.quads, kind: i === 0 ? 'asserted' : 'inherited' } as const,
    {
      graph: cell.inferredModule,
      size: cell.inferredQuads,
      kind: i === 0 ? 'inferred' : 'inherited',
    } as const,
  ]);
  let passed = 0;
  const parts = modules.map(async ({ graph, size, kind }) => {
    const [from, to] = [Math.max(0, start - passed), Math.min(size, start + MOST_EDGES - passed)];
    passed += size;
    if (from >= to) return [];
    if (graph.startsWith('_:'))
      throw new Error(`The module ${graph} is a blank node, which no query can name.`);
    const query = `SELECT ?s ?p ?o { GRAPH <${graph}> { ?s ?p ?o } }
      ORDER BY ?s ?p ?o OFFSET ${from} LIMIT ${to - from}`;
    return (await select(dataset, query, signal, AS_STORED)).map((triple) => ({ triple, kind }));
  });
  return (await Promise.all(parts)).flat();
}
