/** The reading of `olap/network/annotations.ts` in SQL. */
import { REIFIES, STATEMENT_PARTS } from '../../../olap/network/vocabulary.js';
import type { Term } from '../../../rdf/term.js';
import { isNodeSql, isTripleTermSql } from '../../expressions/term-parts.js';
import { tripleParts } from '../../expressions/triples/parts.js';
import type { Sql } from '../../sql/text.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';

export interface Annotated {
  /** A relation `(s, p, o, g)` of the triples between nodes, in all graphs. */
  edges: Sql;
  /** A relation `(s, p, o, g, node, is_repeated)` of their annotations. */
  annotations: Sql;
  /** A relation `(s, g)` of the annotations' nodes, with repeats. */
  reifiers: Sql;
}

export async function annotatedEdges(
  predicates: Term[],
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Annotated> {
  const edges = `(SELECT s, p, o, g FROM ${snapshot.quads(predicates)} WHERE ${isNodeSql('o')})`;
  const [s, p, o] = tripleParts('triple');
  const links = [
    `SELECT ${s} AS s, ${p} AS p, ${o} AS o, g, node
    FROM (SELECT s AS node, o AS triple, g FROM ${snapshot.quads([REIFIES])}) WHERE ${isTripleTermSql('triple')}`,
  ];
  const hasStatements = STATEMENT_PARTS.every((part) => snapshot.predicates.has(part));
  if (hasStatements) {
    const [subjects, verbs, objects] = STATEMENT_PARTS.map(
      (part, i) => `(SELECT s AS node, g, o AS ${'spo'[i]} FROM ${snapshot.quads([part])})`,
    );
    links.push(
      `SELECT s, p, o, g, node FROM ${subjects} JOIN ${verbs} USING (node, g) JOIN ${objects} USING (node, g)`,
    );
  }
  const found = `SELECT s, p, o, g, node, count(*) OVER (PARTITION BY s, p, o, node) > 1 AS is_repeated
    FROM (${links.join(' UNION ')}) SEMI JOIN ${edges} USING (s, p, o, g)`;
  const mayExist = hasStatements || snapshot.predicates.has(REIFIES);
  const annotations = mayExist ? await workspace.materialize(found) : `(${found} LIMIT 0)`;
  return { edges, annotations, reifiers: `(SELECT node AS s, g FROM ${annotations})` };
}

/** The edges without annotation, with `is_repeated`: whether another graph has the same triple. */
export const bareEdges = ({ edges, annotations }: Annotated): Sql =>
  `(SELECT * FROM (SELECT *, count(*) OVER (PARTITION BY s, p, o) > 1 AS is_repeated FROM ${edges})
    ANTI JOIN ${annotations} USING (s, p, o, g))`;

/** The rows of a relation whose `(s, g)` is not among the `subjects`. */
export const without = (relation: Sql, subjects: Sql): Sql =>
  `(SELECT * FROM ${relation} ANTI JOIN ${subjects} USING (s, g))`;
