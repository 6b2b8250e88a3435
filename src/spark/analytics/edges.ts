/** Which triples are edges, and the graph that they make. */
import { isNodeSql } from '../expressions/term-parts.js';
import type { CommonParameters } from '../../olap/analytics/analytic.js';
import { TYPE } from '../../olap/cube/vocabulary.js';
import { scopeCondition } from '../olap/scope.js';
import type { Sql } from '../sql/text.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';

/** A parenthesised relation of terms (s, o). An edge may be in it more than once. */
export async function edgesIn(
  step: CommonParameters,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Sql> {
  const { properties } = step;
  const predicates = [...snapshot.predicates.keys()].filter((predicate) =>
    properties ? properties.includes(predicate) : predicate !== TYPE,
  );
  const inScope = await scopeCondition(step, snapshot, workspace);
  return `(SELECT s, o FROM ${snapshot.quads(predicates)} WHERE (${inScope}) AND ${isNodeSql('o')})`;
}

export interface NumberedGraph {
  /** A view (node, term). */
  nodes: string;
  /** A parenthesised relation of nodes (source, target). An edge may be in it more than once. */
  edges: Sql;
}

/** For work that shuffles the edges many times: numbers are smaller than terms, and aggregate without a sort. */
export async function numbered(edges: Sql, workspace: Workspace): Promise<NumberedGraph> {
  // Sorted, a partition gets the same numbers if a lost executor makes Spark compute it again.
  const nodes = await workspace.materialize(`
    SELECT monotonically_increasing_id() AS node, term
    FROM (SELECT DISTINCT term FROM (SELECT explode(array(s, o)) AS term FROM ${edges}) SORT BY term)`);
  return {
    nodes,
    edges: `(
      SELECT a.node AS source, b.node AS target
      FROM ${edges} JOIN ${nodes} a ON s = a.term JOIN ${nodes} b ON o = b.term)`,
  };
}

/** A statement that gives each edge (high, low) once, whatever its direction, and no loop. */
export const undirected = (edges: Sql): Sql => `
  SELECT DISTINCT greatest(source, target) AS high, least(source, target) AS low
  FROM ${edges} WHERE source <> target`;
