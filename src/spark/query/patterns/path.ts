/** A path under `*`, `+` or `?`: https://www.w3.org/TR/sparql11-query/#PropertyPathPatterns */
import {
  isOpenTripleTerm,
  isVariable,
  type Operand,
  type Pattern,
  type Variable,
} from '../../../sparql/algebra/algebra.js';
import { leadsAbsentTermToItself } from '../../../sparql/algebra/path-automaton.js';
import { pathText } from '../../../sparql/explain.js';
import { agreeWithHolders, bind } from '../bind.js';
import { parametersOf, seedsOf, spread, UNBOUND, type Context } from '../context.js';
import { estimateRows } from '../estimate.js';
import {
  column,
  distinctOn,
  explained,
  oneSolution,
  relationOf,
  unionAll,
  where,
  type Relation,
} from '../relation.js';
import { unify } from './scan.js';
import { allOf, everyRowOf, table, whereClause, type Table } from '../table.js';
import { inlineTable } from './values.js';
import { standStill, walk, type Narrowing } from './walk.js';

type PathPattern = Extract<Pattern, { type: 'path' }>;

/** The values that one end of the path can have. Those of a parameter count as constants too. */
interface Starts {
  relation: Relation;
  variable: Variable;
  areConstants: boolean;
}

export function translatePath(pattern: PathPattern, context: Context): Relation {
  const { subject, path, object } = pattern;
  const { graph, dataset } = context;
  const [forth, back] = [subject, object].map((end) => startsAt(end, context));
  const rank = (end: Operand, starts?: Starts) =>
    Number(!isVariable(end) && !!starts) + Number(starts?.areConstants ?? -1);
  const backward = rank(object, back) > rank(subject, forth);
  const [near, far, starts] = backward ? [object, subject, back] : [subject, object, forth];

  const narrow = narrowing(starts, context);
  const { walks, matchesEmpty } = walk(path, backward, narrow, context);
  // Between two variables a path of no steps leads only from the graph's own nodes.
  const takesAbsentTerms = leadsAbsentTermToItself(path);
  const parts = [walks];
  if (takesAbsentTerms && starts?.areConstants) parts.push(stayAt(starts, context));
  else if (matchesEmpty) parts.push(standStill(narrow, context));

  const { variables, items, tests } = unify([
    ['origin', near],
    ['node', far],
    ['g', graph.variable],
  ]);
  const pairs = table(
    parts,
    (...names) => `SELECT DISTINCT ${items} FROM (${everyRowOf(names)})${whereClause(tests)}`,
  );
  const rows = estimateRows(pattern, dataset.snapshot);
  let relation = agreeWithHolders(
    relationOf(pairs, variables, variables, rows),
    variables,
    context,
  );
  if (takesAbsentTerms && !starts?.areConstants)
    relation = withOuterAbsentTerms(relation, pattern, context);

  const triple = `${subject} ${pathText(path)} ${object}`;
  const detail = graph.name ? `GRAPH ${graph.name} { ${triple} }` : triple;
  const isFree = (end: Operand, known?: Starts) =>
    (isVariable(end) || isOpenTripleTerm(end)) && !known;
  const dof = 2 * (Number(isFree(subject, forth)) + Number(isFree(object, back))) - 3;
  return explained(relation, { operator: 'path', detail, dof }, []);
}

function startsAt(end: Operand, context: Context): Starts | undefined {
  if (isOpenTripleTerm(end)) return undefined;
  if (!isVariable(end)) {
    const variable = context.hidden('start');
    const relation = relationOf(
      inlineTable([column(variable)], [[end]]),
      [variable],
      [variable],
      1,
    );
    return { relation, variable, areConstants: true };
  }
  const seed = seedsOf(context).find(({ certain }) => certain.has(end));
  if (!seed) return undefined;
  const { variable: graph } = context.graph;
  const relation = distinctOn(seed, graph && seed.certain.has(graph) ? [end, graph] : [end]);
  return { relation, variable: end, areConstants: context.parameters.has(end) };
}

function narrowing(starts: Starts | undefined, { graph }: Context): Narrowing {
  if (!starts) return (rows) => rows;
  const tests = [`l.origin = r.${column(starts.variable)}`];
  if (graph.variable && starts.relation.variables.has(graph.variable))
    tests.push(`l.g = r.${column(graph.variable)}`);
  return (rows) =>
    table(
      [rows, starts.relation.table],
      (l, r) => `SELECT * FROM ${l} l LEFT SEMI JOIN ${r} r ON ${allOf(tests)}`,
    );
}

/** The walks of no steps from constants, which need not be in the graph. */
function stayAt({ relation, variable }: Starts, context: Context): Table {
  const { variable: graph } = context.graph;
  const items = `${column(variable)} AS origin, ${column(variable)} AS node, ${graph ? column(graph) : "''"} AS g`;
  return table(
    [spread(relation, graph ? [graph] : [], context).table],
    (from) => `SELECT ${items} FROM ${from}`,
  );
}

/** An end that may have a value from outside an EXISTS is a constant where it has. */
function withOuterAbsentTerms(
  pairs: Relation,
  { subject, object }: PathPattern,
  context: Context,
): Relation {
  const ends = [...new Set([subject, object].filter(isVariable))];
  const stays = ends
    .flatMap((end) => context.holders.get(end) ?? [])
    .map((holder) => {
      const values = spread(oneSolution(), parametersOf(pairs, context), context);
      const bound = where(values, [`${column(holder)} <> ${UNBOUND}`]);
      return ends.reduce(
        (relation, end) => bind(relation, end, column(holder), true, context),
        bound,
      );
    });
  return stays.length > 0 ? distinctOn(unionAll([pairs, ...stays]), [...pairs.variables]) : pairs;
}
