/** Which triples are edges, and the graph that they make. */
import { isNodeSql } from '../expressions/term-parts.js';
import { isEdgePredicate, type CommonParameters } from '../../olap/analytics/analytic.js';
import { annotatedEdges } from '../olap/network/annotations.js';
import { scopeCondition, scopeOf } from '../olap/scope.js';
import type { Sql } from '../sql/text.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { weightedEdges } from './weights.js';

export interface Graph {
  /**
   * A parenthesised relation of nodes (s, o). A node is a term. Per cell it is a module, a space and a term,
   * so no edge leads from one cell to another. An edge may be in it more than once, unless it has a `weight`.
   */
  edges: Sql;
  /** Set with weights: whether they are integers, whose sums are exact. */
  areWhole?: boolean;
}

export async function edgesIn(
  step: CommonParameters,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Graph> {
  const predicates = [...snapshot.predicates.keys()].filter((one) => isEdgePredicate(step, one));
  const inScope = step.per
    ? (await scopeOf(step, snapshot, workspace)).condition
    : await scopeCondition(step, snapshot, workspace);
  const nodeFor = (term: Sql) => (step.per ? `concat(g, ' ', ${term})` : term);
  if (step.weight) {
    const annotated = await annotatedEdges(predicates, snapshot, workspace);
    return weightedEdges(step, annotated, { inScope, nodeFor, snapshot, workspace });
  }
  return {
    edges: `(SELECT ${nodeFor('s')} AS s, ${nodeFor('o')} AS o
      FROM ${snapshot.quads(predicates)} WHERE (${inScope}) AND ${isNodeSql('o')})`,
  };
}

export const termOfNode = ({ per }: CommonParameters, node: Sql): Sql =>
  per ? `substring_index(${node}, ' ', -1)` : node;

/** Per cell. */
export const moduleOfNode = (node: Sql): Sql => `substring_index(${node}, ' ', 1)`;

export interface NumberedGraph {
  /** A view (node, term). */
  nodes: string;
  /** A parenthesised relation of nodes (source, target). An edge may be in it more than once, unless it has a `weight`. */
  edges: Sql;
  hasWeights: boolean;
}

/** For work that shuffles the edges many times: numbers are smaller than terms, and aggregate without a sort. */
export async function numbered(
  { edges, areWhole }: Graph,
  workspace: Workspace,
): Promise<NumberedGraph> {
  const hasWeights = areWhole !== undefined;
  // Sorted, a partition gets the same numbers if a lost executor makes Spark compute it again.
  const nodes = await workspace.materialize(`
    SELECT monotonically_increasing_id() AS node, term
    FROM (SELECT DISTINCT term FROM (SELECT explode(array(s, o)) AS term FROM ${edges}) SORT BY term)`);
  return {
    nodes,
    hasWeights,
    edges: `(
      SELECT a.node AS source, b.node AS target${hasWeights ? ', weight' : ''}
      FROM ${edges} JOIN ${nodes} a ON s = a.term JOIN ${nodes} b ON o = b.term)`,
  };
}

/** A statement that gives each edge (high, low) once, whatever its direction, and no loop. */
export const undirected = (edges: Sql): Sql => `
  SELECT DISTINCT greatest(source, target) AS high, least(source, target) AS low
  FROM ${edges} WHERE source <> target`;
