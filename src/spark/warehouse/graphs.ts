/** Which graphs a snapshot has. A graph is named by its term, or by `default`. */
import { text, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import { DEFAULT_GRAPH, type SparkSnapshot } from './snapshot.js';

export const quadsIn = (snapshot: SparkSnapshot, graph: string): Sql =>
  `SELECT s, p, o, g FROM ${snapshot.quads()} WHERE g = ${text(graph)}`;

export async function graphExists(
  graph: string,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<boolean> {
  if (graph === DEFAULT_GRAPH || snapshot.emptyGraphs.includes(graph)) return true;
  if (snapshot.namedGraphs === 0) return false;
  return (await workspace.rows(`SELECT 1 FROM (${quadsIn(snapshot, graph)}) LIMIT 1`)).length > 0;
}
