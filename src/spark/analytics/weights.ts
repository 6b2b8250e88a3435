/** The weights of `olap/analytics/keyed-edges.ts` in SQL. */
import * as problems from '../../olap/analytics/weight-parameters.js';
import { Kind } from '../../rdf/kind.js';
import { doubleOfTerm, isNumberSql, kindOfNumber } from '../expressions/numbers/numbers.js';
import { doubleSql } from '../expressions/syntax.js';
import { without, type Annotated } from '../olap/network/annotations.js';
import type { Sql } from '../sql/text.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';

export interface Weighing {
  /** On the column `g`. */
  inScope: Sql;
  /** The node for a term in the graph `g`. */
  nodeFor: (term: Sql) => Sql;
  snapshot: SparkSnapshot;
  workspace: Workspace;
}

interface Survey {
  wrong: string | null;
  total: number;
  is_whole: boolean;
  repeated: string | null;
}

/** A relation `(s, o, weight)` that has each pair of nodes once. */
export async function weightedEdges(
  { weight, parallel, defaultWeight }: problems.WeightParameters,
  { edges, annotations, reifiers }: Annotated,
  { inScope, nodeFor, snapshot, workspace }: Weighing,
): Promise<{ edges: Sql; areWhole: boolean }> {
  const otherwise = defaultWeight === undefined ? 'NULL' : doubleSql(defaultWeight);
  const given = await workspace.materialize(`
    SELECT source, target, edge, value, CASE WHEN value IS NULL THEN ${otherwise}
      WHEN ${isNumberSql('value')} THEN ${doubleOfTerm('value')} END AS weight
    FROM (
      SELECT DISTINCT ${nodeFor('s')} AS source, ${nodeFor('o')} AS target, concat_ws(' ', s, p, o) AS edge, node, value
      FROM ${without(edges, reifiers)} LEFT JOIN ${annotations} USING (s, p, o, g)
      LEFT JOIN (SELECT s AS node, g, o AS value FROM ${snapshot.quads([weight!])}) USING (node, g)
      WHERE ${inScope})`);
  const isWhole = `IF(value IS NULL, weight = floor(weight), ${kindOfNumber('value')} = ${Kind.Integer})`;
  const isRight = `weight >= 0 AND weight < ${doubleSql(Infinity)}`;
  const [survey] = await workspace.rows<Survey>(`
    SELECT min(wrong) AS wrong, coalesce(sum(total), 0D) AS total, coalesce(every(is_whole), true) AS is_whole,
      min(IF(weights > 1, edge, NULL)) AS repeated
    FROM (
      SELECT min(IF(${isRight}, NULL, concat_ws(' ', edge, value))) AS wrong, sum(weight) AS total,
        every(${isWhole}) AS is_whole, count(*) AS weights, min(edge) AS edge
      FROM ${given} GROUP BY source, target)`);
  if (survey.wrong !== null) {
    const words = survey.wrong.split(' ');
    const [edge, value] = [words.slice(0, 3).join(' '), words.slice(3).join(' ')];
    throw value ? problems.badWeight(edge, value) : problems.missingWeight(edge, weight!);
  }
  if (survey.repeated !== null && !parallel) {
    const [source, , target] = survey.repeated.split(' ');
    throw problems.repeatedWeight(source, target);
  }
  if (survey.total > problems.LARGEST_SUM) throw problems.hugeWeights();
  return {
    edges: `(SELECT source AS s, target AS o, ${parallel ?? 'sum'}(weight) AS weight FROM ${given} GROUP BY source, target)`,
    areWhole: survey.is_whole && survey.total <= problems.LARGEST_WHOLE_SUM,
  };
}
