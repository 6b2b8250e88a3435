/**
 * Walks a path's automaton from many nodes at once. A walk is a row of its `origin`, the `node` it
 * has come to, its graph `g`, and the `state` it is in, which is the edge that it took last.
 */
import type { Term } from '../../../rdf/term.js';
import type { Path } from '../../../sparql/algebra/algebra.js';
import { automatonOf } from '../../../sparql/algebra/path-automaton.js';
import { list, type Sql } from '../../sql/text.js';
import type { Context } from '../context.js';
import { table, whereClause, type Table } from '../table.js';

interface Edge {
  state: number;
  predicates: Term[];
  negated: boolean;
  backward: boolean;
  next: Edge[];
}

/** Keeps the rows of a table whose `origin` and `g` are wanted. */
export type Narrowing = (rows: Table) => Table;

const statesOf = (edges: Edge[]): Sql => `(${edges.map(({ state }) => state).join(', ')})`;

/** The walks of at least one step that match the path, as `origin`, `node` and `g`, with repetitions. */
export function walk(
  path: Path,
  backward: boolean,
  narrow: Narrowing,
  context: Context,
): { walks: Table; matchesEmpty: boolean } {
  const edges: Edge[] = [];
  const { first, last, matchesEmpty } = automatonOf<Edge>(
    path,
    backward,
    (predicates, negated, backward) => {
      edges.push({ state: edges.length, predicates, negated, backward, next: [] });
      return edges.at(-1)!;
    },
  );
  const steps = (taken: Edge[]) =>
    table([], () => taken.map((edge) => stepSql(edge, context)).join(' UNION ALL '));

  let walks = narrow(steps(first));
  const continued = edges.filter(({ next }) => next.length > 0);
  if (continued.length > 0) {
    const follows = continued
      .map(({ state, next }) => `w.state = ${state} AND e.state IN ${statesOf(next)}`)
      .join(' OR ');
    const round = (w: string, e: string) =>
      `SELECT w.origin, e.node, w.g, e.state FROM ${w} w JOIN ${e} e ON w.node = e.origin AND w.g = e.g AND (${follows})`;
    const later = steps([...new Set(continued.flatMap(({ next }) => next))]);
    walks = { ...table([walks, later], round), repeats: true };
  }
  return {
    walks: table(
      [walks],
      (from) => `SELECT origin, node, g FROM ${from} WHERE state IN ${statesOf(last)}`,
    ),
    matchesEmpty,
  };
}

/** The walks of no steps, from each subject and object of the graph. */
export function standStill(narrow: Narrowing, context: Context): Table {
  const { dataset, graph } = context;
  const quads = `${dataset.snapshot.quads()}${whereClause(dataset.tests(graph))}`;
  const nodes = narrow(
    table(
      [],
      () => `SELECT explode(array(s, o)) AS origin, ${graphSql(context)} AS g FROM ${quads}`,
    ),
  );
  return table([nodes], (from) => `SELECT origin, origin AS node, g FROM ${from}`);
}

function stepSql({ state, predicates, negated, backward }: Edge, context: Context): Sql {
  const { dataset, graph } = context;
  const [origin, node] = backward ? ['o', 's'] : ['s', 'o'];
  const tests = predicates.length > 0 ? [`p ${negated ? 'NOT IN' : 'IN'} ${list(predicates)}`] : [];
  const quads = dataset.snapshot.quads(negated ? undefined : predicates);
  const items = `${origin} AS origin, ${node} AS node, ${graphSql(context)} AS g, ${state} AS state`;
  return `SELECT ${items} FROM ${quads}${whereClause([...tests, ...dataset.tests(graph)])}`;
}

/** In a default graph that is merged, a walk passes from one stored graph to another. */
function graphSql({ graph }: Context): Sql {
  return graph.variable ? 'g' : "'merged'";
}
