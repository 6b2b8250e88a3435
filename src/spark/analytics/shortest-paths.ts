/**
 * Breadth-first search, several levels to a statement. The tree so far is (term, distance, hops, previous, fresh).
 * With weights, a node is fresh again whenever a lighter way reaches it, which makes it Bellman and Ford's algorithm.
 */
import type { Step } from '../../olap/job.js';
import { START_MISSING } from '../../olap/operators/shortest-paths.js';
import { unknownName, wrongParameter } from '../../olap/refusal.js';
import type { Term } from '../../rdf/term.js';
import type { StepRun } from '../olap/operator.js';
import { warnOf } from '../olap/warnings.js';
import { text, type Sql } from '../sql/text.js';
import type { Change } from '../warehouse/change.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { edgesIn, moduleOfNode, termOfNode } from './edges.js';
import { integerTerm, ownTerm, quadsOf, sumTerm } from './node-values.js';

/** Most searches in RDF end soon, and levels past the end are wasted. So the first statement has fewer. */
const [FIRST_LEVELS, LATER_LEVELS] = [4, 8];
/** As in the embedded engine, no names are suggested among more nodes than this. */
const MOST_COMPARED = 20_000;
/** Spark only preselects the names to suggest, since it counts characters otherwise. */
const CANDIDATES = 50;

export async function shortestPaths(
  step: Extract<Step, { operator: 'shortest-paths' }>,
  snapshot: SparkSnapshot,
  workspace: Workspace,
  run: StepRun,
): Promise<Change> {
  const graph = await edgesIn(step, snapshot, workspace);
  const moves = await workspace.materialize(
    movesAlong(graph.edges, step.directed, step.weight ? 'weight' : '0D'),
  );
  const term = termOfNode(step, 'term');
  const nodes = `(SELECT source AS term FROM ${moves} WHERE stays)`;
  let tree = `(
    SELECT term, 0D AS distance, 0 AS hops, CAST(NULL AS STRING) AS previous, true AS fresh
    FROM ${nodes} WHERE ${term} = ${text(step.from)})`;
  for (let levels = FIRST_LEVELS; ; levels = LATER_LEVELS) {
    for (let level = 1; level < levels; level++) tree = `(${grown(tree, moves)})`;
    tree = await workspace.materialize(grown(tree, moves));
    const [{ growing }] = await workspace.rows<{ growing: boolean | null }>(
      `SELECT any(fresh) AS growing FROM ${tree}`,
    );
    if (growing === null)
      throw await unknownNode(
        step.from,
        `(SELECT DISTINCT ${term} AS term FROM ${nodes})`,
        workspace,
      );
    if (!growing) break;
  }

  const modules = (of: Sql) => `SELECT ${moduleOfNode('term')} AS example FROM ${of}`;
  if (step.per)
    await warnOf(START_MISSING, `${modules(nodes)} EXCEPT ${modules(tree)}`, workspace, run.warn);

  const length = step.weight ? sumTerm(graph, 'distance') : integerTerm('hops');
  const lengths = quadsOf(step, `SELECT term, ${length} AS value FROM ${tree}`);
  const previous = quadsOf(
    { ...step, property: ownTerm('previous') },
    `SELECT term, ${termOfNode(step, 'previous')} AS value FROM ${tree} WHERE hops > 0`,
  );
  return { added: `${lengths} UNION ALL ${previous}` };
}

/**
 * The edges, and for each node a move that stays there. That carries the tree through a join, so
 * a level names the one before it only once, and a statement's plan grows no faster than its levels.
 */
function movesAlong(edges: Sql, directed: boolean, weight: Sql): Sql {
  const ways = directed ? ['s, o'] : ['s, o', 'o, s'];
  const moves = [
    's, s, true, 0D',
    'o, o, true, 0D',
    ...ways.map((way) => `${way}, false, ${weight}`),
  ];
  return `
    SELECT DISTINCT source, target, stays, cost
    FROM (SELECT stack(${moves.length}, ${moves.join(', ')}) AS (source, target, stays, cost) FROM ${edges})`;
}

/** One more level, from the nodes that are `fresh`. Of the lightest and then shortest ways to a node, that whose last node sorts first wins. */
function grown(tree: Sql, moves: string): Sql {
  const way = `named_struct('distance', distance + cost, 'hops', if(stays, hops, hops + 1),
    'previous', if(stays, previous, source), 'is_new', NOT stays)`;
  return `
    SELECT term, way.distance, way.hops, way.previous, way.is_new AS fresh FROM (
      SELECT target AS term, min(${way}) AS way
      FROM ${tree} JOIN ${moves} ON term = source WHERE stays OR fresh GROUP BY target)`;
}

async function unknownNode(name: Term, nodes: Sql, workspace: Workspace): Promise<Error> {
  const candidates = await workspace.rows<{ term: Term; among: number }>(`
    SELECT term, count(*) OVER () AS among FROM (SELECT term FROM ${nodes} LIMIT ${MOST_COMPARED + 1})
    ORDER BY levenshtein(right(term, 256), right(${text(name)}, 256)), term LIMIT ${CANDIDATES}`);
  const known = candidates.filter(({ among }) => among <= MOST_COMPARED).map(({ term }) => term);
  const problem = known.length > 0 ? unknownName('node', name, known) : `Unknown node ${name}.`;
  return wrongParameter('from', `${problem} A node is an end of an edge in scope.`);
}
