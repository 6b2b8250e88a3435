/**
 * The solutions of a measure's pattern in each cell's knowledge. Cells whose knowledge has the same modules
 * that matter to the pattern are one context. Each context becomes a graph, and all are matched at once.
 */
import { predicatesIn, type PatternMeasure } from '../../../olap/table/pattern.js';
import type { Term } from '../../../rdf/term.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Expression, Pattern, Query, Variable } from '../../../sparql/algebra/algebra.js';
import { searchesText } from '../../../sparql/algebra/text-predicates.js';
import { childrenOf } from '../../../sparql/algebra/variables.js';
import { guessingNumbers } from '../../expressions/time/guess.js';
import { GLOBAL_GRAPHS } from '../../olap/description.js';
import { coveringCells } from '../../olap/outline/covering.js';
import type { Derivation } from '../../olap/outline/derivation.js';
import { codeColumns, type Outline } from '../../olap/outline/outline.js';
import { translateQuery } from '../../query/translate.js';
import { list, text, type Sql } from '../../sql/text.js';
import { SparkSnapshot } from '../../warehouse/snapshot.js';
import { evaluated } from '../values/follow.js';
import { Population } from './population.js';

const CONTEXT: Variable = '?#context';

/** Has a named graph for each context. `graphs` is a view of `(context, source)`. */
class Knowledge extends SparkSnapshot {
  constructor(
    private readonly stored: SparkSnapshot,
    private readonly graphs: string,
  ) {
    super({ ...stored.data, emptyGraphs: [] });
  }

  override quads(predicates?: readonly Term[]): Sql {
    return `(SELECT DISTINCT s, p, o, context AS g
      FROM ${this.stored.quads(predicates)} JOIN ${this.graphs} ON g = source)`;
  }

  override star(): undefined {
    return undefined;
  }
}

/**
 * A relation of the `chosen` cells, which have the outline's codes, with each solution that holds there: its
 * variables as `s0, s1, …`, and the measure's value as `t`.
 */
export async function solutionsIn(
  { query, value }: PatternMeasure,
  chosen: Sql,
  outline: Outline,
  derivation: Derivation,
): Promise<Sql> {
  const { snapshot, workspace } = derivation;
  refuseUnsupported(query);
  const cells = await workspace.materialize(await contextsOf(query, chosen, outline, derivation));
  const graphs = await workspace.materialize(`
    SELECT context, explode(concat(array${list(GLOBAL_GRAPHS)}, modules)) AS source
    FROM (SELECT DISTINCT context, modules FROM ${cells})`);

  const { variables } = query.pattern;
  const input = { type: 'graph', name: CONTEXT, input: query.pattern.input } as const;
  const pattern = { ...query.pattern, input, variables: [CONTEXT, ...variables] };
  const knowledge = new Knowledge(snapshot, graphs);
  const columns = new Map(variables.map((variable, i) => [variable, `s${i}`]));
  const solutions = await guessingNumbers(async (withTemporals) => {
    const options = { unionDefaultGraph: false, withTemporals };
    const { sql } = await translateQuery({ ...query, pattern }, knowledge, options, workspace);
    return workspace.materialize(`SELECT *, ${value ? evaluated(value, columns, withTemporals) : "''"} AS t
      FROM (${sql}) AS solutions(${['context', ...columns.values()].join(', ')})`);
  });
  return `(SELECT * FROM ${cells} JOIN ${solutions} USING (context))`;
}

/** A unit is a solution as a refusal would name it. The table has the value as `t`. */
export async function solutionPopulation(
  measure: PatternMeasure,
  chosen: Sql,
  outline: Outline,
  derivation: Derivation,
): Promise<Population> {
  const bindings = measure.query.pattern.variables.map(
    (variable, i) => `concat(${text(`${variable} = `)}, coalesce(s${i}, 'UNDEF'))`,
  );
  const solution = `concat_ws(', ', ${[...bindings, 'NULL'].join(', ')})`;
  const unit = measure.per === 'cell' ? `concat(${solution}, ${text('\n')}, cell)` : solution;
  const entries = `SELECT ${unit} AS unit, t ${codeColumns(outline.cube)}
    FROM ${await solutionsIn(measure, chosen, outline, derivation)}`;
  return Population.of(entries, derivation);
}

export const solutionOf = (unit: string): string => `the solution ${unit.split('\n', 1)[0]}`;

/** Selects the chosen cells, each with the `modules` that matter in its knowledge, and their `context`. */
async function contextsOf(
  { pattern }: Query,
  chosen: Sql,
  outline: Outline,
  { snapshot, workspace }: Derivation,
): Promise<Sql> {
  const holders = await workspace.materialize(`SELECT * FROM
    (SELECT *, explode(array(asserted, inferred)) AS module FROM ${outline.cells})
    WHERE module IN (SELECT g FROM ${snapshot.quads(predicatesIn(pattern))})`);
  const known = `(SELECT cell, sort_array(collect_set(module)) AS modules
    FROM ${await coveringCells(chosen, holders, outline, workspace)} GROUP BY cell)`;
  return `SELECT *, concat('<urn:quadcube:context:', sha2(array_join(modules, ' '), 256), '>') AS context
    FROM (SELECT cell, coalesce(modules, array()) AS modules ${codeColumns(outline.cube)}
      FROM ${chosen} LEFT JOIN ${known} USING (cell))`;
}

const hasGraph = (node: Pattern | Expression): boolean =>
  node.type === 'graph' || childrenOf(node).some(hasGraph);

function refuseUnsupported({ pattern }: Query): void {
  const what = searchesText(pattern) ? 'full-text search' : hasGraph(pattern) && 'GRAPH';
  if (what)
    throw new QuadcubeError(
      'unsupported',
      `On Spark, ${what} in a measure's pattern is not supported.`,
    );
}
